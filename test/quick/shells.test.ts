// test/slow/systems/shell-suite.ts holds the same commands against real shells.
import fc from "fast-check";
import { expect, test, vi } from "vitest";
import { commandsIn } from "../../shared/checker/shell-words.ts";
import { commandFor, shellInUse } from "../../shared/workbook/show/pasteable.ts";
import { showEvidence } from "../../shared/workbook/show/verdict.ts";
import { curlWords, inSh } from "../support/curl-commands.ts";

test.for(["sh", "pwsh", "powershell", "cmd"] as const)(
  "a command for %s keeps its words",
  (shell) => {
    const property = fc.property(curlWords, (words) => {
      const commands = commandsIn(commandFor(shell, inSh(words)), shell);
      expect(commands.map((each) => each.slice(1))).toEqual([words.slice(1)]);
    });
    fc.assert(property, { seed: 7, numRuns: 1000 });
  },
);

const SYSTEM = String.raw`C:\Program Files\WindowsPowerShell\Modules;C:\WINDOWS\system32\WindowsPowerShell\v1.0\Modules`;
const own = (name: string) => `C:\\Users\\Zoë\\Documents\\${name}\\Modules;${SYSTEM}`;

test.for<[string, string, object]>([
  ["cmd", "win32", { PSModulePath: SYSTEM }],
  ["powershell", "win32", { PSModulePath: own("WindowsPowerShell") }],
  ["pwsh", "win32", { PSModulePath: own("PowerShell") }],
  ["sh", "win32", { PSModulePath: SYSTEM, MSYSTEM: "MINGW64" }],
  ["cmd", "win32", { PSModulePath: own("PowerShell"), WORKBOOK_SHELL: "cmd" }],
  ["pwsh", "linux", { PSModulePath: "/home/zoe/.local/share/powershell/Modules:/opt/Modules" }],
  ["sh", "darwin", {}],
])("the shell is %s on %s with %j", ([shell, platform, env]) => {
  expect(shellInUse(env, platform)).toBe(shell);
});

test("a failure's command is for the learner's shell, and their own is left as it is", (context) => {
  context.onTestFinished(() => void vi.unstubAllEnvs());
  vi.stubEnv("WORKBOOK_SHELL", "cmd");
  const finding = { mistake: null, tried: `curl http://localhost:3000 \\\n  --data '["Bees"]'` };
  expect(showEvidence(finding)).toMatch(/3000 --data "\[\\"Bees\\"\]"\n +\(written for cmd\)/);
  expect(showEvidence({ ...finding, isQuoted: true })).toContain(`--data '["Bees"]'`);
});

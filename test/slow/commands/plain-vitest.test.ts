// `npx vitest`, which an editor's test button runs too, says what `npm test N` says.
import { spawnSync } from "node:child_process";
import { cpSync, rmSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { PACKAGES, ROOT } from "../../../shared/checker/paths.ts";
import { findStep } from "../../../shared/checker/steps.ts";
import { writeFiles } from "../../../shared/checker/subject/folder.ts";
import { edited } from "../../support/programs.ts";
import { copyWorkbook, run } from "../../support/workbook-copy.ts";

const step = findStep(6);

function workbookWith(...edits): string {
  const root = copyWorkbook();
  cpSync(join(ROOT, "vitest.config.ts"), join(root, "vitest.config.ts"));
  writeFiles(join(root, "steps", step.name), edited(step, { "server.ts": edits }));
  return root;
}

function vitest(cwd: string, ...args: string[]) {
  const command = [join(PACKAGES, "vitest", "vitest.mjs"), "run", step.name, ...args];
  const env = { ...process.env, INIT_CWD: cwd, NO_COLOR: "1" };
  const { status, stdout, stderr } = spawnSync(process.execPath, command, { cwd, env });
  return { status, said: `${stdout}${stderr}` };
}

test("a failure has the terminal's words, and its stack is the learner's line", async () => {
  const root = workbookWith(["req.body = body;", "req.body.subjects = body;"]);
  const { status, said } = vitest(root);
  const { stdout } = await run(root, ["test", "6"]);

  expect(status).toBe(1);
  expect(said).toContain(stdout.slice(stdout.lastIndexOf("✗"), stdout.indexOf("\n\nTasks:")));
  expect(said.match(/❯ \S+:\d+:\d+/g)).toEqual([`❯ steps/${step.name}/server.ts:26:5`]);
});

test("each of several failures is told", () => {
  const root = workbookWith(
    ['? "subject" : "subjects"', '? "subjects" : "subject"'],
    ["\\n\\n", "\\n"],
  );

  expect(vitest(root).said).toMatch(/\[plural\].*\[blank-line\]/s);
});

test("advice can be read and is no failure, also when its test is run alone", () => {
  const root = workbookWith(['res.type("text").send(`', "res.send(`"]);
  const { status, said } = vitest(root, "-t", "answers in plain text");

  expect(said).toMatch(/! Advice: the reply is not plain text.*Expected/s);
  expect(status).toBe(0);
});

test("a step that cannot be checked says why", () => {
  const root = workbookWith();
  rmSync(join(root, "steps", step.name, "server.ts"));
  const { status, said } = vitest(root);

  expect(said).toMatch(/No verdict: .*server.ts is missing.*npm run reset 6/);
  expect(status).toBe(1);
});

import { join } from "node:path";
import { expect, test } from "vitest";
import { findStep } from "../../../shared/checker/steps.ts";
import { readFiles, writeFiles } from "../../../shared/checker/subject/folder.ts";
import { Command, copyWorkbook, run } from "../../support/workbook-copy.ts";

const step = findStep(1);
const solution = readFiles(step.solution);
const naming = (port) => ({
  "page.ts": solution["page.ts"].replace(/WebSocket\(.*\)/, `WebSocket("ws://localhost:${port}")`),
});

test("a page may name the port that the step is served on, and no other", async () => {
  const root = copyWorkbook();
  const folder = join(root, "steps", step.name);
  const server = solution["server.ts"].replace(/Number\(process.*\)/, "3000");
  writeFiles(folder, { "server.ts": server, ...naming(3000) });
  const command = new Command(root, ["step", "1"]);
  const first = await command.printed(/Step 1: .*/);
  const [, port] = /Serving: http:..localhost:(\d+)/.exec(first);
  expect(first).toMatch(new RegExp(`port 3000.\\s+The app\\s+listens\\s+on\\s+${port}`));

  writeFiles(folder, naming(port));
  expect(await command.printed(/Step 1: .*/)).toMatch(/insecure-ws-url[\s\S]*Step 1: passed/);
  const stateAt = async (PORT) =>
    JSON.parse((await run(root, ["progress", "--json"], { PORT })).stdout)[0].state;
  expect(await stateAt("")).toBe("passed");
  command.child.kill();
  await command.exitCode;
  expect([await stateAt(port), await stateAt("")]).toEqual(["passed", "in-progress"]);
});

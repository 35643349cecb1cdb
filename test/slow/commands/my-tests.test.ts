// A learner's own server.test.ts: running it, getting it, carrying it, and what the checks make of it.
import { once } from "node:events";
import { rmSync } from "node:fs";
import { createServer } from "node:net";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { findStep } from "../../../shared/checker/steps.ts";
import { readFiles, writeFiles } from "../../../shared/checker/subject/folder.ts";
import { findSubject } from "../../../shared/checker/subject/given.ts";
import { starterOf } from "../../../shared/workbook/work/starters.ts";
import { useChecker } from "../../support/checking.ts";
import { edited, scratchFolder } from "../../support/programs.ts";
import { copyWorkbook, run } from "../../support/workbook-copy.ts";

const [step, check] = [findStep(6), useChecker()];
const REFUSED = "expect(reply.status).toBe(400);";

test("a step 6 with no tests passes, gets them, and runs them while its port is taken", async () => {
  const taken = createServer().listen(0);
  onTestFinished(() => void taken.close());
  await once(taken, "listening");
  const root = copyWorkbook();
  const folder = join(root, "steps", step.name);
  const fixedPort = ["Number(process.env.PORT ?? 3000)", `${taken.address().port}`];
  writeFiles(folder, edited(step, { "server.ts": [fixedPort] }));
  rmSync(join(folder, "server.test.ts"));

  const checked = await run(root, ["test", "6"]);
  expect(checked.stdout).toMatch(/To get it: npm run my-tests 6.*Step 6: passed/s);
  await run(root, ["carry", "7"]);
  for (const number of ["7", "6"]) {
    const { code, stdout } = await run(root, ["my-tests", number], { NO_COLOR: "1" });
    expect([code, stdout.includes("Added")], stdout).toEqual([0, number === "6"]);
    expect(stdout).toMatch(/Tests +1 passed/);
  }

  const own = starterOf(step)["server.test.ts"].replace("200", "201");
  writeFiles(folder, { "server.test.ts": own });
  expect((await run(root, ["my-tests", "6"])).code).toBe(1);
  expect(readFiles(folder)["server.test.ts"]).toBe(own);
});

test.for([
  ["supertest's own expect", ["7]);", "7]).expect(400);"], [REFUSED, ""]],
  ["a type error", [REFUSED, `${REFUSED}\nconst wrong: string = 7;`]],
  [
    "a file that they write",
    [REFUSED, `${REFUSED}\n(await import("node:fs")).writeFileSync("a", "");`],
  ],
  [
    "a group",
    ["expect, test", "describe, expect, test"],
    ['test("refuses', 'describe("a", () => { test("refuses'],
    [REFUSED, `${REFUSED}});`],
  ],
])("tests with %s earn the task, and change nothing", async ([, ...edits]) => {
  const files = edited(step, { "server.test.ts": edits });
  const folder = scratchFolder(files);
  const { checks, shown } = await check(6, folder, "step");

  expect(
    checks.filter(({ status }) => status !== "passed"),
    shown,
  ).toEqual([]);
  expect(readFiles(folder)).toEqual(files);
});

test.for([
  'expect(reply.status).toMatchInlineSnapshot("400");',
  "await expect.poll(() => reply.status).toBe(400);",
  `${REFUSED}\nvi.doMock("node:fs");`,
])("a test that needs all of vitest is not blamed: %s", async (line) => {
  const folder = scratchFolder(edited(step, { "server.test.ts": [[REFUSED, line]] }));
  const { checks, shown } = await check(6, folder, "step");

  expect(checks.find(({ task }) => task === 5).status, shown).toBe("not-applicable");
});

test("a server that listens only when it is the main file is told what to do", async () => {
  const guard = ["app.listen(", 'if (process.env.NODE_ENV !== "test") app.listen('];
  const folder = scratchFolder(edited(step, { "server.ts": [guard] }));
  const { passed, finding } = await check(6, folder, "step");

  expect([passed, finding.got]).toEqual([true, expect.stringContaining("If it exports its app")]);
});

test("a test file is never taken for the server", () => {
  const folder = scratchFolder({ "server.test.ts": "" });

  expect(() => findSubject({ ...step, folder })).toThrow("To get the starter back");
  expect(() => findSubject(step, folder)).toThrow("Give the server's own file.");
  expect(() => findSubject(step, join(folder, "server.test.ts"))).toThrow("holds tests");
});

import { appendFileSync, existsSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { allSteps, findStep } from "../../../shared/checker/steps.ts";
import { readFiles, writeFiles } from "../../../shared/checker/subject/folder.ts";
import { noting } from "../../support/programs.ts";
import { copyWorkbook, run } from "../../support/workbook-copy.ts";

const step = findStep(6);

test("progress is true of the files, whatever is remembered", async () => {
  const root = copyWorkbook();
  const folder = join(root, "steps", step.name);
  const state = join(root, ".workbook", "state", `verdict-${step.name}.json`);
  const runs = join(root, "runs.txt");
  writeFiles(folder, readFiles(step.solution));
  const note = noting(runs, '"x"');
  appendFileSync(join(folder, "server.ts"), note);
  async function progress() {
    rmSync(runs, { force: true });
    const { code, stdout, stderr } = await run(root, ["progress", "--json"]);
    expect(code, stderr).toBe(0);
    const rows = JSON.parse(stdout);
    return { rows, stderr, ran: existsSync(runs), ...rows.find((row) => row.step === 6) };
  }

  const first = await progress();
  expect(first.rows.map((row) => row.step)).toEqual(allSteps().map(({ number }) => number));
  expect(first.rows[0]).toMatchObject({
    step: 1,
    name: "01-hello-websocket",
    state: "not-started",
    answers: { answered: 0, total: 2 },
  });
  expect(first).toMatchObject({ state: "passed", answers: { answered: 2 }, ran: true });
  expect(await progress()).toEqual({ ...first, ran: false });

  appendFileSync(join(folder, "server.ts"), "oops(;");
  expect((await progress()).state).toBe("in-progress");

  writeFileSync(state, readFileSync(state, "utf8").slice(0, 99));
  const hint = await run(root, ["hint"]);
  expect(hint.stderr).toContain("is damaged");
  expect(hint.stdout).toMatch(/step 6:\n.*\[does-not-compile\]\s+Hint 1 of 3/);
  expect((await run(root, ["compare", "6"])).stdout).toMatch(/^Warning[\s\S]*\d - oops\(;/);

  // The checks change, so the failure that is remembered no longer counts. Now they cannot run.
  writeFileSync(
    join(root, "test", "steps", step.name, "checks.test.ts"),
    'throw new Error("No.");',
  );
  expect(await progress()).toMatchObject({
    state: "in-progress",
    stderr: expect.stringContaining("Step 6 could not be checked"),
  });
});

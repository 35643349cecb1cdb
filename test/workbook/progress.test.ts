import { appendFileSync, existsSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { showProgress, showWhatIsNext } from "../../shared/workbook/show/progress.ts";
import { readFiles, writeFiles } from "../../shared/workbook/work/folder.ts";
import { type Progress, progressOf } from "../../shared/workbook/work/progress.ts";
import { starterOf } from "../../shared/workbook/work/starters.ts";
import { allSteps, findStep } from "../../shared/workbook/work/steps.ts";
import { scratchFolder } from "./support/programs.ts";
import { SAVED_AS } from "./support/saved-as.ts";
import { copyWorkbook, run } from "./support/workbook-copy.ts";

const step = findStep(6);

test("progress is true of the files, whatever is remembered", async () => {
  const root = copyWorkbook();
  const folder = join(root, "steps", step.name);
  const state = join(root, ".workbook", "state", `verdict-${step.name}.json`);
  const runs = join(root, "runs.txt");
  writeFiles(folder, readFiles(step.solution));
  const note = `(await import("node:fs")).appendFileSync(${JSON.stringify(runs)}, "x");\n`;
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
  expect(first.rows[0]).toEqual({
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
  writeFileSync(join(root, "test", "steps", `${step.name}.test.ts`), 'throw new Error("No.");');
  expect(await progress()).toMatchObject({
    state: "in-progress",
    stderr: expect.stringContaining("Step 6 could not be checked"),
  });
});

test.for(SAVED_AS.slice(0, 6))("a starter saved with %s is not started", async ([, save]) => {
  const folder = scratchFolder();
  for (const [name, text] of Object.entries(starterOf(step))) {
    writeFileSync(join(folder, name), save(text));
  }
  expect((await progressOf({ ...step, folder })).state).toBe("not-started");
});

test("an answer alone begins a step, and needs no check", async () => {
  const folder = scratchFolder(starterOf(step));
  appendFileSync(join(folder, "ANSWERS.md"), "Mine.");
  const { state, verdict } = await progressOf({ ...step, folder });
  expect([state, verdict]).toEqual(["in-progress", undefined]);
});

test("a step whose folder was deleted says how to get it back", async () => {
  const { state, problem } = await progressOf({ ...step, folder: join(scratchFolder(), "gone") });
  expect([state, problem]).toEqual(["not-started", expect.stringContaining("npm run reset 6")]);
});

test("the two parts stand apart", () => {
  const answers = [{ number: 1, question: "Why?", text: "So.", missing: false }];
  const verdict = { passed: true, checks: [{ name: "", status: "advice" as const }] };
  const rows: Progress[] = [
    { step: findStep(7), state: "passed", answers, verdict },
    { step: { ...step, number: 8, name: "08-more" }, state: "in-progress", answers, problem: "No" },
  ];
  expect(showProgress(rows).split("\n")).toEqual([
    "Part one: the course            State          Advice left  Answers",
    "   7  express-json              passed         1            1 of 1",
    "",
    "Part two: going further         State          Advice left  Answers",
    "   8  more                      in progress *  -            1 of 1",
  ]);
});

test("the last step has no next", () => {
  expect(showWhatIsNext(allSteps().at(-1), () => "")).toContain("This is the last step.");
});

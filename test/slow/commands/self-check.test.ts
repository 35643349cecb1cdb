import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { JSDOM, VirtualConsole } from "jsdom";
import { expect, onTestFinished, test, vi } from "vitest";
import { findStep } from "../../../shared/checker/steps.ts";
import { readFiles, writeFiles } from "../../../shared/checker/subject/folder.ts";
import { dataStamps } from "../../../shared/checker/subject/program-files.ts";
import { knownProgressOf } from "../../../shared/workbook/check/progress.ts";
import { reportPage } from "../../../shared/workbook/report/page.ts";
import { reviewOf } from "../../../shared/workbook/report/review.ts";
import { casesOf } from "../../../shared/workbook/self-check/cases.ts";
import { Dialog } from "../../../shared/workbook/self-check/dialog.ts";
import { Keeper, readKept } from "../../../shared/workbook/self-check/file.ts";
import { keyPointsIn, selfCheckOf, tally } from "../../../shared/workbook/self-check/standing.ts";
import { walkThrough } from "../../../shared/workbook/self-check/walk.ts";
import { showSelfChecks, showWrongBeliefs } from "../../../shared/workbook/show/self-check.ts";
import { readAnswers } from "../../../shared/workbook/work/answers.ts";
import { replaceFolder } from "../../../shared/workbook/work/backups.ts";
import { carried } from "../../../shared/workbook/work/carried.ts";
import { starterOf } from "../../../shared/workbook/work/starters.ts";
import { scratchFolder } from "../../support/programs.ts";
import { SAVED_AS } from "../../support/saved-as.ts";
import { AS_TERMINAL, Command, copyWorkbook, run } from "../../support/workbook-copy.ts";

const FILE = "self-check.json";
const FIRST = findStep(1);
const STARTER = starterOf(FIRST);
const QUESTIONS = casesOf(FIRST);
const [ONE, TWO] = QUESTIONS[1].cases;
const POINTS = keyPointsIn(readAnswers(FIRST, FIRST.solution)[0].text);

const right = ({ choices }) => choices.find((choice) => choice.right);
const wrong = ({ choices }) => choices.find((choice) => !choice.right);
const keyOf = (asked, pick) => `${asked.choices.indexOf(pick(asked)) + 1}`;
const flat = (text: string) => text.replace(/\s+/g, " ");
const answered = (text: string) => STARTER["ANSWERS.md"].replace("\n## 2.", `\n${text}\n\n## 2.`);

function learner(text = "") {
  const step = { ...FIRST, folder: scratchFolder({ ...STARTER, "ANSWERS.md": answered(text) }) };
  const selfCheck = () => selfCheckOf(step, readAnswers(step, step.folder));
  return {
    step,
    file: join(step.folder, FILE),
    write: (now: string) => writeFiles(step.folder, { "ANSWERS.md": answered(now) }),
    selfCheck,
    ticks: () => selfCheck().standings[0].keyPoints.map(({ state }) => state),
  };
}

/** One wrong prediction, one right one, and of three key points the second is not covered. */
function checkedLearner() {
  const ana = learner("Zoë says so.\nTwice.");
  const keeper = new Keeper(ana.step.folder);
  keeper.predict(ONE.id, wrong(ONE).id, "Zoë says so.\nTwice.");
  keeper.predict(TWO.id, right(TWO).id, "Zoë says so.\nTwice.");
  for (const [at, point] of POINTS.entries())
    keeper.tick(1, point, at !== 1, "Zoë says so.\nTwice.");
  return ana;
}

/** Gives a function that presses keys, and gives what they printed. */
async function walk(step) {
  let [printed, isOver] = ["", false];
  const log = vi.spyOn(console, "log").mockImplementation((text = "") => {
    printed += `${text}\n`;
  });
  onTestFinished(() => log.mockRestore());
  const dialog = new Dialog();
  void walkThrough(step, dialog, "come back.").then(() => {
    isOver = true;
  });
  await vi.waitFor(() => expect(printed).toContain("Press:"), { timeout: 60_000 });
  return async (...keys: string[]) => {
    printed = "";
    for (const key of keys) {
      expect(isOver).toBe(false);
      dialog.press(key);
      await new Promise(setImmediate);
    }
    return flat(printed);
  };
}

test("a wrong choice gets its own reason, and then the right one", async () => {
  const press = await walk(learner().step);
  expect(await press(" ")).toContain(ONE.ask);
  expect(await press("\r", "9", "x", "-", "]")).toBe("");
  const told = await press(keyOf(ONE, wrong));
  const reasons = ONE.choices.filter(({ why }) => told.includes(why));
  expect(new Set(reasons)).toEqual(new Set([wrong(ONE), right(ONE)]));
  expect(told.indexOf(wrong(ONE).why)).toBeLessThan(told.indexOf(right(ONE).why));
});

test("key points wait until something is written, or they are asked for", async () => {
  const ana = learner();
  const press = await walk(ana.step);
  expect(await press("1", "s", "s", " ")).not.toContain(POINTS[0]);
  expect(await press("k")).toContain(POINTS.join(" - "));
  expect(readdirSync(ana.step.folder)).not.toContain(FILE);

  await press(" ", "1", "s", "s");
  ana.write("Mine \x07now.");
  expect(await press(" ")).toMatch(/Your answer Mine \\u0007now\. Key point 1 of 3/);
});

test("it ends with what to add, leaves the answers alone, and goes on where it was stopped", async () => {
  const ana = learner("idk");
  let press = await walk(ana.step);
  const ending = await press(" ", keyOf(ONE, wrong), " ", keyOf(TWO, right), " ", "y", "n", "q");
  expect(ending).toContain(`Add to answer 1, in your own words: - ${POINTS[1]} Write answer 2`);
  expect(ana.ticks()).toEqual(["covered", "not-covered", "not-ticked"]);

  press = await walk(ana.step);
  expect(await press(" ")).toMatch(/Your answer idk Key point 3 of 3/);
  expect(await press("y")).toContain(`Add this, in your own words: - ${POINTS[1]} Press:`);
  expect(readFiles(ana.step.folder)["ANSWERS.md"]).toBe(answered("idk"));
});

test("a changed answer is asked about again, and the first prediction stays", async () => {
  const ana = checkedLearner();
  ana.write("Now I know more.");
  expect(ana.ticks()).toEqual(["stale", "stale", "stale"]);
  const press = await walk(ana.step);
  expect(await press(" ")).toContain(ONE.ask);
  expect(await press(keyOf(ONE, right), " ")).toMatch(/Key point 1 of 3.* Last time: yes/);
  await press("y", "y", "y");
  expect(tally(ana.selfCheck().standings)).toMatchObject({
    cases: { predicted: 2, wrongAtFirst: 1 },
    keyPoints: { covered: 3, notCovered: 0, stale: 0 },
  });
});

test("a wrong case is not left over when its answer is written and ticked right after it", async () => {
  const ana = learner();
  const press = await walk(ana.step);
  await press("1", keyOf(ONE, wrong), " ", keyOf(TWO, right), " ");
  ana.write("Mine.");
  expect(await press(" ", "y", "y", "y", "q")).toContain("Still to go through: question 2.");
});

test("an answer that is saved between two ticks is shown anew, and its ticks are for that text", async () => {
  const ana = learner("One.");
  const press = await walk(ana.step);
  await press("1", "s", "s", "n");
  ana.write("One. Two.");
  expect(await press("y")).toMatch(/Your answer One\. Two\..*Key point 1 of 3/);
  expect(await press("y")).toContain("Key point 3 of 3");
  ana.write("");
  expect(await press("n")).toContain("You have not written an answer yet.");
  ana.write("One. Two.");
  expect(ana.ticks()).toEqual(["covered", "covered", "not-covered"]);
});

test.for(SAVED_AS)("ticks hold when both files are saved with %s", async ([, save]) => {
  const ana = checkedLearner();
  for (const file of [ana.file, join(ana.step.folder, "ANSWERS.md")]) {
    writeFileSync(file, save(readFileSync(file, "utf8")));
  }
  expect(ana.ticks()).toEqual(["covered", "not-covered", "covered"]);
});

test("a key point that a later release rewords or moves never gets another's tick", async () => {
  const ana = checkedLearner();
  const worked = readFiles(FIRST.solution)["ANSWERS.md"].replace(
    /(?<=\*\*Key points\*\*\n\n)[^#]+/,
    `- New words,\n  on two lines.\n- ${POINTS[2]}\n- ${POINTS[1]}\n\n`,
  );
  ana.step.solution = scratchFolder({ "ANSWERS.md": worked });
  expect(ana.ticks()).toEqual(["not-ticked", "covered", "not-covered"]);
  expect(await (await walk(ana.step))(" ")).toContain("New words, on two lines.");
});

test("the format of version 1 opens whole", async () => {
  const ana = learner("Mine.");
  const kept = {
    version: 1,
    cases: { "no-accept": { first: "opens", last: "waits", answer: "c6bb79cc90aa" } },
    keyPoints: { 1: { [POINTS[0]]: { covered: false, answer: "c6bb79cc90aa" } } },
  };
  writeFileSync(ana.file, JSON.stringify(kept));
  const [{ cases, keyPoints }] = ana.selfCheck().standings;
  expect(cases[0]).toMatchObject({ first: { id: "opens" }, last: { id: "waits" }, isDue: false });
  expect(keyPoints[0].state).toBe("not-covered");
});

test.for([
  ["", "is damaged"],
  ["null", "is damaged"],
  ["<<<<<<< HEAD\n{}", "is damaged"],
  ['{"version":1,"cases":{"a":null},"keyPoints":{}}', "is damaged"],
  ['{"version":1,"cases":{},"keyPoints":{"1":{"a":{"covered":"yes"}}}}', "is damaged"],
  ['{"version":2,"cases":{},"keyPoints":{}}', "newer version"],
])("a file with %j is named, and backed up before it is replaced", async ([text, problem]) => {
  const [ana, backups] = [learner(), scratchFolder()];
  writeFileSync(ana.file, text);
  expect(ana.selfCheck().problem).toContain(problem);

  new Keeper(ana.step.folder, join(ana.file, "no backups here")).predict("a", "b", "");
  expect(readFileSync(ana.file, "utf8")).toBe(text);

  expect(new Keeper(ana.step.folder, backups).predict("a", "b", "")).toContain("backup");
  const copy = readdirSync(backups, { recursive: true }).find((name) => name.endsWith(FILE));
  expect(readFileSync(join(backups, copy), "utf8")).toBe(text);
  expect(readKept(ana.step.folder).kept.cases.a.first).toBe("b");
});

test("what cannot be written is said once, and is written with the next choice that can", () => {
  const { step } = learner();
  const [keeper, obstacle] = [new Keeper(step.folder), join(step.folder, `.${FILE}.tmp`)];
  mkdirSync(obstacle);
  expect(keeper.predict("a", "x", "")).toContain("Cannot write");
  expect(keeper.predict("b", "x", "")).toBeUndefined();
  rmSync(obstacle, { recursive: true });
  new Keeper(step.folder).predict("from-another-terminal", "x", "");
  keeper.predict("c", "x", "");
  expect(Object.keys(readKept(step.folder).kept.cases)).toHaveLength(4);
});

test("it is no code, no data and no starter's file, and stays through reset and carry", () => {
  const [{ step, file }, next] = [checkedLearner(), scratchFolder({ [FILE]: "the next step's" })];
  const kept = readFileSync(file, "utf8");
  expect([Object.keys(readFiles(step.folder)), dataStamps(step.folder)]).toEqual([
    Object.keys(STARTER).sort(),
    {},
  ]);

  const backup = replaceFolder(step.folder, STARTER, scratchFolder());
  expect([file, join(backup, FILE)].map((each) => readFileSync(each, "utf8"))).toEqual([
    kept,
    kept,
  ]);

  const carrying = { from: step.folder, entry: "server.ts", to: next, earlier: [STARTER] };
  replaceFolder(next, carried({ ...carrying, starter: STARTER }).contents, scratchFolder());
  expect(readFileSync(join(next, FILE), "utf8")).toBe("the next step's");
});

test("progress, a class and the report show where understanding is thin", async () => {
  const [ana, ben] = [checkedLearner(), checkedLearner()];
  ben.write("Changed.");
  const all = [
    { step: FIRST, ...ana.selfCheck() },
    { step: findStep(14), ...ben.selfCheck() },
  ];
  expect(showSelfChecks(all).join("\n").split("\n")).toEqual([
    "Self-check  Wrong at first  Not covered  To tick again  Look again at",
    "  Step 1    1 of 2          1 of 3       -              question 1",
    "  Step 14   1 of 2          -            3              question 1",
    "To check what you wrote: npm run answers 14",
  ]);
  expect(flat(showWrongBeliefs(all))).toContain(`1: 2 learners ${ONE.ask} "${wrong(ONE).text}"`);

  const page = reportPage(
    [ana, ben].map(({ step }) => reviewOf(knownProgressOf(step))),
    "a day",
  );
  const { document } = new JSDOM(page, { virtualConsole: new VirtualConsole() }).window;
  const texts = (selector) => [...document.querySelectorAll(selector)].map((e) => e.textContent);
  expect(texts(".self-checks td").join("|")).toBe("1|1 of 2|1 of 3|-|1|1|1 of 2|-|3|1");
  expect(texts(".key-points .tick").slice(0, 5)).toEqual([
    ...["Covered:", "Not covered:", "Covered:"],
    ...["Out of date (was covered):", "Out of date (was not covered):"],
  ]);
  expect(texts(".prediction.wrong")[0]).toContain(`Chosen: ${wrong(ONE).text}`);
  expect(texts(".diff")).toEqual([]);
});

test("without a terminal it prints the cases alone, and a damaged file stops no command", async () => {
  const root = copyWorkbook();
  writeFiles(join(root, "steps", FIRST.name), { [FILE]: "{" });
  const [answers, progress] = [
    await run(root, ["answers"]),
    await run(root, ["progress", "--json"]),
  ];
  expect([answers.code, progress.code]).toEqual([0, 0]);
  const shown = flat(answers.stdout);
  for (const { text, why } of ONE.choices) {
    expect([shown.includes(text), shown.includes(why)]).toEqual([true, false]);
  }
  expect(POINTS.filter((point) => shown.includes(point))).toEqual([]);

  expect(progress.stderr).toContain(`In step 1: ${FILE} is damaged`);
  const [{ state, answers: counted, selfCheck }] = JSON.parse(progress.stdout);
  expect([state, counted]).toEqual(["not-started", { answered: 0, total: 2 }]);
  expect(selfCheck).toMatchObject({ cases: { predicted: 0 }, lookAgainAt: [] });
});

test("inside npm run step, the keys are its own, and logs and verdicts wait", async () => {
  const root = copyWorkbook();
  const folder = join(root, "steps", FIRST.name);
  const command = new Command(root, ["step", "1"], AS_TERMINAL);
  const press = (key: string, until = /Press: .*\n/) =>
    command.child.stdin.write(key) && command.printed(until);
  const [, address] = /Serving: (\S+)/.exec(await command.printed(/Keys: .*\n/));
  let seen = (await press("a")) + (await press(" ")) + (await press(keyOf(ONE, wrong)));

  const server = `console.log("my log");\n${STARTER["server.ts"]}`;
  writeFiles(folder, { "ANSWERS.md": answered("Mine."), "server.ts": server });
  seen += await command.printed(/Your code is saved/);
  await fetch(address);
  seen += (await press(" ")) + (await press("s")) + (await press("n")) + (await press("q"));
  expect(seen).toContain("Not covered.");
  expect(seen).not.toMatch(/my log|Step 1:|Lesson:/);

  const after = await press(" ", /Step 1: not yet[\s\S]*Keys: .*\n/);
  expect(after.match(/Checking your save|my log/g)).toEqual(["Checking your save", "my log"]);
  expect(await press("h", /Hint \d/)).toContain("Hint 1");

  await press("a");
  command.child.stdin.write("\x03");
  expect([await command.exitCode, command.stderr]).toEqual([130, ""]);
  expect(readKept(folder).kept.keyPoints[1][POINTS[0]].covered).toBe(false);
});

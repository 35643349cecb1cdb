import { existsSync } from "node:fs";
import { basename } from "node:path";
import { Cannot } from "../../checker/cannot.ts";
import { explanationsOf } from "../../checker/mistakes/explanations.ts";
import { showPath } from "../../checker/paths.ts";
import { allSteps, findStep, type Step } from "../../checker/steps.ts";
import { findSubject } from "../../checker/subject/given.ts";
import { isCode } from "../../checker/subject/program-files.ts";
import { harmless, listOf, paragraphs, wrap } from "../../terminal/text.ts";
import { isOfCourse, progressOf } from "../check/progress.ts";
import { isUntouched } from "../check/verdicts.ts";
import { destination, writeExport } from "../export/destination.ts";
import { type App, gather } from "../export/gather.ts";
import { pagesOf, projectOf, solutionsIn } from "../export/project.ts";
import { needsOf } from "../serve/needs.ts";
import { quoted } from "../set-up/problems.js";
import { countAnswers, readAnswers, writtenAnswers } from "../work/answers.ts";
import { starterOf } from "../work/starters.ts";

const USAGE = `Say which folder to make. Put a name with spaces in quotes.

  npm run export ../my-chat       all of part one
  npm run export 12 ../my-chat    one step`;

export default async function exportProject(first?: string, second?: string): Promise<void> {
  const typed = second ?? first;
  const isSplitPath = second && /^(\.\.|\/|\w:)/.test(`${first}`);
  if (!typed || /^\d+$/.test(typed) || isSplitPath) throw new Cannot(USAGE);
  const one = second ? findStep(`${first}`) : undefined;
  const folder = destination(typed);
  const apps = one ? [appOf(one)] : partOne();
  // It says what became of a server.ts that is missing.
  for (const { step } of apps) findSubject(step);
  const steps = one ? [one] : allSteps().filter(isOfCourse);
  const answered = steps.filter(hasWriting);
  const count = countAnswers(steps.flatMap((step) => readAnswers(step, step.folder)));
  const gathered = gather(apps);
  const { files, unknown } = projectOf(basename(folder), apps, answered, gathered);
  const rows: string[] = [];
  for (const app of apps) rows.push(await describe(app));
  const { lost, backup } = writeExport(folder, files);

  const skipped = one
    ? []
    : middlewareSteps().flatMap((step) => (isBegun(step) ? [] : step.number));
  const data = Object.keys(gathered.files).filter((name) => !isCode(name));
  const solutions = solutionsIn(gathered);
  const readsPort = Object.entries(gathered.files).some(
    ([name, bytes]) =>
      !apps.slice(1).some(({ place }) => name.startsWith(place)) && bytes.includes("PORT"),
  );
  const notes = [
    answered.length > 0 &&
      `ANSWERS.md: your answers to ${stepsIn(answered.map(({ number }) => number))}.`,
    count.answered < count.total && `Questions answered: ${count.answered} of ${count.total}.`,
    "given/: the workbook's code that yours imports, and its licence.",
    solutions.length > 0 &&
      `Your code builds on our solutions of ${stepsIn(solutions.map((name) => Number.parseInt(name, 10)))}, so those came along.`,
    skipped.length > 0 && `You have not begun ${stepsIn(skipped)}, so that was left out.`,
    data.length > 0 &&
      `Look at these before you publish, since they are not code: ${data.join(", ")}`,
    gathered.leftOut.size > 0 &&
      `Not copied, since it may be secret, or lies outside the workbook: ${[...gathered.leftOut].map(showPath).join(", ")}. If your code needs it, copy it yourself.`,
    !readsPort && "Your server does not read process.env.PORT. Most hosting services need that.",
    needsOf(apps[0].step).postgres &&
      "Set DATABASE_URL to a PostgreSQL before you test or start it.",
    backup && `Replaced or removed: ${lost.join(", ")}.`,
  ];
  const next = [
    `cd ${quoted(typed)}`,
    unknown.length > 0 ? `npm install ${unknown.join(" ")}` : "npm ci",
    "npm test",
    "npm start",
  ];
  const text = paragraphs(
    `Your project is in ${folder}`,
    wrap([...rows, ...notes].filter(Boolean).join("\n")),
    backup && `Backup: ${showPath(backup)}`,
    `Next:\n\n  ${next.join("\n  ")}`,
    "Its README.md says how to put it in a git repository, and how to deploy it.",
  );
  console.log(harmless(text));
}

const stepsIn = (numbers: number[]): string =>
  `${numbers.length === 1 ? "step" : "steps"} ${listOf(numbers)}`;

const appOf = (step: Step): App => ({ step, place: `src/${step.name.slice(3)}` });

const isBegun = (step: Step): boolean => existsSync(step.folder) && !isUntouched(step);

const middlewareSteps = (): Step[] =>
  allSteps().filter((step) => explanationsOf(step).feature && pagesOf(step).length === 0);

/**
 * Step 5 repairs somebody else's chat, so the learner's own ends with step 4. An untouched step 3,
 * 4 or 7 is our solution of the step before.
 */
function partOne(): App[] {
  const chats = allSteps().filter((step) => pagesOf(step).length > 0);
  const chat = chats.findLast(isBegun) ?? chats[0];
  return [{ step: chat, place: "src/chat" }, ...middlewareSteps().filter(isBegun).map(appOf)];
}

function hasWriting(step: Step): boolean {
  return !["", starterOf(step)["ANSWERS.md"].trim()].includes(writtenAnswers(step.folder).trim());
}

async function describe({ step, place }: App): Promise<string> {
  const { state, problem } = await progressOf(step);
  const trouble = problem ? "could not be checked" : "does not pass yet, so its tests may fail";
  const verdict =
    state === "passed" ? "passes." : `${trouble}. To see why: npm test ${step.number}`;
  return `${place}: step ${step.number}, which ${verdict}`;
}

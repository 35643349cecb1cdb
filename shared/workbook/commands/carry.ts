import { cpSync, existsSync } from "node:fs";
import { join, relative, sep } from "node:path";
import { Cannot } from "../../checker/cannot.ts";
import { showPath } from "../../checker/paths.ts";
import { allSteps, findStep, type Step } from "../../checker/steps.ts";
import { entryIn, subjectOf } from "../../checker/subject/given.ts";
import { paint, wrap } from "../../terminal/text.ts";
import { currentVerdict, startChecker } from "../check/verdicts.ts";
import { unlessLeaving } from "../process/leave.ts";
import { replaceFolder } from "../work/backups.ts";
import { carried, continuesProgram } from "../work/carried.ts";
import { starterOf } from "../work/starters.ts";
import { tasksIn } from "../work/tasks.ts";

const continues = (step: Step): boolean => continuesProgram(step.number, starterOf(step));

export default async function carry(number?: string): Promise<void> {
  const step = stepToStart(number);
  const before = findStep(step.number - 1);
  const { entry, passed } = await programOf(before);
  const starter = starterOf(step);
  const { contents, added, renamed, lacking } = carried({
    from: before.folder,
    entry,
    earlier: allSteps()
      .filter((each) => each.number < step.number)
      .map(starterOf),
    to: step.folder,
    starter,
  });
  const backup = replaceFolder(step.folder, contents);
  const [packages, copy] = [before, step].map(({ folder }) => join(folder, "node_modules"));
  if (existsSync(packages)) cpSync(packages, copy, { recursive: true, force: false });

  const lines = [
    backup && `Backup: ${showPath(backup)}`,
    `Step ${step.number} now holds your own code from step ${before.number}.`,
    added.length > 0 && `New in this step: ${added.join(", ")}.`,
    ...renamed.map(([old, name]) => `Your own ${old} is now ${name}. Its imports are changed too.`),
    lacking.length > 0 &&
      `The starter also imports ${lacking.join(", and ")}. Your code has no such export, so a comment stands in its place.`,
    !passed && `Step ${before.number} has not passed yet, so what it lacks is missing here too.`,
    "\nYour own files do not have this step's TODO comments, so here they all are.",
    "They name the starter's files and functions. Where yours differ, use the ones that do that job.",
  ];
  console.log(wrap(lines.filter(Boolean).join("\n")));
  for (const { number, file, text } of tasksIn(starter)) {
    console.log(`\n${paint("bold", `TODO ${number}`)}, in ${file}:\n${wrap(text, 2)}`);
  }
  console.log(`\nLesson: ${showPath(join(step.folder, "README.md"))}`);
  console.log(`Next: npm run step ${step.number}, unless it is running already.`);
}

function stepToStart(number?: string): Step {
  const step = number === undefined ? undefined : findStep(number);
  if (step && continues(step)) return step;
  const numbers = allSteps()
    .filter(continues)
    .map((each) => `${each.number}`);
  const problem = step
    ? `Step ${step.number} has its own starter, so there is nothing to carry.`
    : `Say which step to start: npm run carry ${numbers[0]}`;
  const list = new Intl.ListFormat("en-GB").format(numbers);
  throw new Cannot(`${problem}\nThe steps that go on from your own code: ${list}.`);
}

/** The learner's program of a step. It must start, or its copy would not. */
async function programOf(step: Step): Promise<{ entry: string; passed: boolean }> {
  const { folder, number } = step;
  const entry = entryIn(folder);
  if (!entry) {
    throw new Cannot(
      `Nothing was changed, because ${showPath(join(folder, "server.ts"))} is missing. ` +
        "If you gave that file another name, change it back.",
    );
  }
  const checking = existsSync(join(folder, "server.ts"))
    ? currentVerdict(step)
    : unlessLeaving((await startChecker()).check(step, subjectOf("path", entry, folder)));
  const verdict = await checking.catch((error) => {
    // A page that the checks cannot run may still be right.
    if (!(error instanceof Cannot)) throw error;
  });
  // Every step's first check is that the server starts.
  if (verdict?.checks[0].status === "failed") {
    throw new Cannot(
      `Nothing was changed, because your server of step ${number} does not start.\n` +
        `To see why: npm test ${number}`,
    );
  }
  return { entry: relative(folder, entry).replaceAll(sep, "/"), passed: verdict?.passed ?? true };
}

// What an update tells the learner: what it did, and how their steps fare in the new version.
import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { filesIn } from "../../../checker/files-in.js";
import { OWN_FOLDERS, readJson } from "../release.js";

/**
 * @typedef {object} UpdateRecord Steps are named by their folders, and files by their paths.
 * @property {string} from
 * @property {string} to
 * @property {string[]} backupFolders One for each run.
 * @property {string[]} removedFiles
 * @property {string[]} places The files and folders at the workbook's top in which something changed.
 * @property {string[]} replaced The learner's changes to package.json that could not be kept.
 * @property {string[]} touched
 * @property {string[]} passed
 * @property {string[]} newStarters
 * @property {string[]} newQuestions
 */

const MOST_NAMED = 10;

/** @type {(heading: string, lines: string[]) => string[]} */
const listed = (heading, lines) =>
  lines.length > 0 ? [heading, ...lines.map((line) => `  ${line}`)] : [];

/** @param {string} step */
const numberOf = (step) => Number.parseInt(step, 10);

/**
 * The steps that passed when they were last checked.
 * @param {string} root
 */
export function passedSteps(root) {
  const folder = join(root, ".workbook", "state");
  return filesIn(folder, /^(?!verdict-.*\.json$)/).flatMap((name) => {
    try {
      const { passed } = readJson(join(folder, name)).data.verdict;
      return passed ? name.slice("verdict-".length, -".json".length) : [];
    } catch {
      return [];
    }
  });
}

/** @param {UpdateRecord} record */
export function showChanges({ from, to, touched, replaced, removedFiles, ...news }) {
  const steps = `${touched.length === 1 ? "step" : "steps"} ${touched.map(numberOf).join(", ")}`;
  const more = removedFiles.length - MOST_NAMED;
  return [
    `Updated from version ${from} to ${to}. CHANGELOG.md says what you need to know.`,
    `Your answers${touched.length > 0 ? `, and your code in ${steps},` : ""} are as you left them.`,
    ...news.newQuestions.map((name) => `There is a new question at the end of ${name}.`),
    ...news.newStarters
      .map(numberOf)
      .map(
        (n) =>
          `Step ${n} has a new starter. If you want to begin again with it: npm run reset ${n}`,
      ),
    ...listed("\nYour changes to package.json are kept, apart from these:", replaced),
    ...listed(
      `\nThe workbook's own files were replaced: the lessons, README.md, its settings,
and all in ${OWN_FOLDERS.join(", ")}.
If you had changed or added a file there, copy it back from the backup:`,
      news.backupFolders,
    ),
    ...listed("These files are not part of the new version, and are now only in the backup:", [
      ...removedFiles.slice(0, MOST_NAMED),
      ...(more > 0 ? [`and ${more} older ones`] : []),
    ]),
  ].join("\n");
}

/** @param {UpdateRecord} record */
export const showCommit = ({ to, places }) => `
Now save the update in git, with these two commands:

  git add ${places.join(" ")}
  git commit -m "Update the workbook to ${to}"

Do not use git pull to get a newer version. Always use npm run update.`;

/**
 * Checks the learner's steps with the new checks. Gives false if the packages cannot be installed.
 * @param {string} root
 * @param {UpdateRecord} record
 */
export function checkAgain(root, { touched, passed }) {
  if (touched.length > 0) console.log("\nChecking your steps with the new version.");
  for (const step of touched) {
    const number = numberOf(step);
    const args = [join(root, "shared", "workbook", "launch.js"), "test", `${number}`, "--json"];
    const { stdout } = spawnSync(process.execPath, args, {
      cwd: root,
      env: { ...process.env, INIT_CWD: root },
      stdio: ["ignore", "pipe", "inherit"],
      encoding: "utf8",
    });
    const verdict = stdout.startsWith("{") ? JSON.parse(stdout) : undefined;
    if (!verdict || /^\s*The install (failed|was stopped)/.test(verdict.error)) {
      console.log("The files are updated. To have your steps checked, run the update again.");
      return false;
    }
    console.log(`Step ${number} ${fateOf(verdict, passed.includes(step), number)}`);
  }
  return true;
}

/**
 * @param {{ passed?: boolean, error?: string, checks: Record<string, string>[] }} verdict
 * @param {boolean} hadPassed
 * @param {number} number
 */
function fateOf({ passed, error, checks }, hadPassed, number) {
  if (error) return "could not be checked. The reason is above.";
  if (passed) return hadPassed ? "still passes." : "passes.";
  if (!hadPassed) return `does not pass yet. To go on: npm run step ${number}`;
  const failures = checks
    .filter(({ status }) => status === "failed")
    .map(({ name, mistake, detail }) => {
      // The detail may quote the learner's program, whose output must not steer the terminal.
      const evidence = detail.replace(/[^\P{Cc}\n]/gu, " ").replace(/^/gm, "    ");
      return `  ✗ ${name}${mistake ? ` [${mistake}]` : ""}\n${evidence}`;
    });
  const lines = ["passed before, and does not now. These checks fail:", ...failures];
  return [...lines, `  To see more: npm test ${number}`].join("\n");
}

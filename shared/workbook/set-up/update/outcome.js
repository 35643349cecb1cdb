// What an update tells the learner: what it did, and how their steps fare in the new version.
import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { filesIn } from "../files.js";
import { readJson } from "../release.js";

/**
 * @typedef {object} UpdateRecord Steps are named by their folders, and files by their paths.
 * @property {string} from
 * @property {string} to
 * @property {number} written
 * @property {number} removed
 * @property {Record<string, string>} backups
 * @property {string[]} touched
 * @property {string[]} passed
 * @property {string[]} newStarters
 * @property {string[]} newQuestions
 */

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
export function showChanges({ from, to, written, removed, backups, touched, ...news }) {
  if (written + removed === 0) return `This workbook is up to date, at version ${to}.`;
  const steps = `${touched.length === 1 ? "step" : "steps"} ${touched.map(numberOf).join(", ")}`;
  return [
    `Updated from version ${from} to ${to}. Files written: ${written}. Files removed: ${removed}.`,
    `Your answers${touched.length > 0 ? `, and your code in ${steps},` : ""} are as you left them.`,
    ...news.newQuestions.map((name) => `There is a new question at the end of ${name}.`),
    ...news.newStarters
      .map(numberOf)
      .map(
        (n) =>
          `Step ${n} has a new starter. If you want to begin again with it: npm run reset ${n}`,
      ),
    ...Object.entries(backups).map(([name, backup]) => {
      const isMerged = /^(package(-lock)?\.json|\.gitignore|\.npmrc)$|\/ANSWERS\.md$/i.test(name);
      const fate = isMerged ? "What you added is still in it." : "It was replaced or removed.";
      return `\nYou had changed ${name}. ${fate}\n  Backup: ${backup}`;
    }),
  ].join("\n");
}

/**
 * Checks the learner's steps with the new checks. Gives false if the packages cannot be installed.
 * @param {string} root
 * @param {UpdateRecord} record
 */
export function checkAgain(root, { touched, passed, written, removed }) {
  if (written + removed === 0) return true;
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

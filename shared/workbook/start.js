// This file and set-up/ are plain JavaScript and use no package: on a fresh clone there is none.
import { mkdtempSync, rmdirSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { init } from "./set-up/init.js";
import { ensureInstalled } from "./set-up/install.js";
import { explainProblem, printProblem, SetUpProblem } from "./set-up/problems.js";

const root = join(fileURLToPath(import.meta.url), "..", "..", "..");
const [command, ...words] = process.argv.slice(2);

const USAGE = `To make a fresh workbook in a new or empty folder:

  chat-workbook init DIR

To review a chat that is already written:

  chat-workbook review PATH

All other commands are run inside a workbook, such as: npm run step 1`;

function requireTempFolder() {
  try {
    rmdirSync(mkdtempSync(join(tmpdir(), "chat-workbook-")));
  } catch (error) {
    const { code } = Object(error);
    throw new SetUpProblem(
      `The folder for temporary files ${code === "ENOENT" ? "is missing" : `cannot be used (${code})`}:
  ${tmpdir()}
Set ${process.platform === "win32" ? "TEMP" : "TMPDIR"} to a folder that exists, has room, and that you may write in.`,
    );
  }
}

async function start() {
  if (
    !command ||
    [command, command === "init" && words[0]].some((w) => /^(-h|--help)$/.test(`${w}`))
  ) {
    return console.log(USAGE);
  }
  if (command === "init" && words.length === 1 && /^[^-]/.test(words[0])) {
    return console.log(init(root, words[0]));
  }
  // An installed package belongs to npm, which would delete a learner's work with its next update.
  const isPackage = basename(dirname(root)) === "node_modules";
  if (command === "init" || (isPackage && command !== "review")) throw new SetUpProblem(USAGE);
  requireTempFolder();
  if (!isPackage) await ensureInstalled(root);
  // A review may be started in a trainee's folder, whose tsconfig.json is not for our code.
  (await import("tsx/esm/api")).register(command === "review" ? { tsconfig: false } : {});
  await import("./cli.ts");
}

start().catch((error) => {
  printProblem(explainProblem(error) ?? error);
  process.exit(2);
});

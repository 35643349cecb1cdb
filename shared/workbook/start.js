// This file and set-up/ are plain JavaScript and use no package: on a fresh clone there is none.
import { existsSync, mkdtempSync, realpathSync, rmdirSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, dirname, join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import * as problems from "./set-up/problems.js";

const { explainProblem, printProblem, SetUpProblem } = problems;
// Windows has many spellings of a path, such as c:\ and C:\. Node loads a module once for each,
// and vitest does not work when it is loaded twice. So all goes on under the true one.
const self = realpathSync.native(fileURLToPath(import.meta.url));
const root = join(self, "..", "..", "..");
const [command, ...words] = process.argv.slice(2);

const USAGE = `To make a fresh workbook in a new or empty folder:

  chat-workbook init DIR

To bring a workbook up to this version, and keep the work in it:

  chat-workbook update DIR

To review a chat that is already written:

  chat-workbook review PATH

All other commands are run inside a workbook, such as: npm run step 1`;

const UPDATE_USAGE = `Say where the newer workbook is: a folder, a .tgz file or a git URL. For example:

  npm run update ../newer-copy`;

function requireWhole() {
  if (existsSync(join(root, problems.UNFINISHED_INIT))) {
    throw new SetUpProblem("This workbook is not whole yet. Run the same init command again.");
  }
  if (existsSync(join(root, problems.UNFINISHED_UPDATE))) {
    throw new SetUpProblem("An update did not finish. Nothing is lost. Run the same update again.");
  }
}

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
  const takesPath = ["init", "update", "update-from"].includes(command);
  const usage = command === "update-from" ? UPDATE_USAGE : USAGE;
  if (!command || [command, takesPath && words[0]].some((w) => /^(-h|--help)$/.test(`${w}`))) {
    return console.log(usage);
  }
  if (/^(-v|--version)$/i.test(command)) {
    return console.log((await import("./set-up/release.js")).releaseIn(root).version);
  }
  // An installed package belongs to npm, which would delete a learner's work with its next update.
  const isPackage = basename(dirname(root)) === "node_modules";
  if (
    takesPath ? words.length !== 1 || !/^[^-]/.test(words[0]) : isPackage && command !== "review"
  ) {
    throw new SetUpProblem(usage);
  }
  if (command === "update-from") {
    requireTempFolder();
    process.exitCode = (await import("./set-up/update/from-source.js")).updateFrom(root, words[0]);
    return;
  }
  requireWhole();
  if (command === "init")
    return console.log((await import("./set-up/init.js")).init(root, words[0]));
  if (command === "update") {
    process.exitCode = await (await import("./set-up/update/update.js")).update(root, words[0]);
    return;
  }
  requireTempFolder();
  if (!isPackage) await (await import("./set-up/install.js")).ensureInstalled(root);
  process.chdir(realpathSync.native("."));
  await import("./start-cli.js");
}

const trueUrl = pathToFileURL(self).href;
(trueUrl === import.meta.url ? start() : import(trueUrl)).catch((error) => {
  printProblem(explainProblem(error) ?? error);
  process.exit(2);
});

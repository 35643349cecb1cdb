// `npm run update SOURCE` gets the newer copy, and lets it do the update: only it knows both versions.
// This must work in a workbook that is half updated, so it imports as little as it can.
import { spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { SetUpProblem } from "../problems.js";
import { readJson } from "../release.js";
import { isDue } from "./versions.js";

const LAUNCH = "shared/workbook/launch.js";
const GIT_URL = /^(?:git\+)?((?:(?:https?|ssh|git|file):\/\/|[\w.-]+@[\w.-]+:)[^#]+)(?:#(.+))?$/;

/**
 * @param {string} root
 * @param {string} typed A folder, a tarball or a git URL.
 * @returns {number} The exit code.
 */
export function updateFrom(root, typed) {
  const temporary = mkdtempSync(join(tmpdir(), "chat-workbook-"));
  try {
    const source = fetchInto(temporary, typed);
    if (!existsSync(join(source, LAUNCH))) {
      throw new SetUpProblem(`${typed} holds no workbook, so nothing was changed.`);
    }
    // An older copy must not run at all. Whatever its layout, it has a package.json.
    if (!isDue(root, `${readJson(join(source, "package.json")).version ?? 0}`)) return 0;
    const args = [join(source, LAUNCH), "update", root];
    return spawnSync(process.execPath, args, { stdio: "inherit" }).status ?? 2;
  } finally {
    rmSync(temporary, { recursive: true, force: true, maxRetries: 3 });
  }
}

/**
 * Gives the folder that holds the copy.
 * @param {string} cwd An empty folder.
 * @param {string} typed
 */
function fetchInto(cwd, typed) {
  const path = resolve(process.env.INIT_CWD ?? ".", typed);
  const [, url, branch] = GIT_URL.exec(typed) ?? [];
  if (url) {
    const which = branch ? [`--branch=${branch}`] : [];
    run("git", ["clone", "--quiet", "--depth=1", ...which, "--", url, "copy"], { cwd }, typed);
  } else if (!existsSync(path)) {
    throw new SetUpProblem(`There is no ${typed}. Give a folder, a .tgz file or a git URL.`);
  } else if (statSync(path).isDirectory()) return path;
  else if (/\.(tgz|tar\.gz)$/i.test(path)) {
    // Git's tar for Windows would take the C: of a path for the name of a host.
    run("tar", ["-xzf", "-"], { cwd, input: readFileSync(path) }, typed);
  } else throw new SetUpProblem(`${typed} is no .tgz file. Unpack it, and give its folder.`);
  return join(cwd, readdirSync(cwd)[0] ?? "");
}

/**
 * @param {string} program
 * @param {string[]} args
 * @param {{ cwd: string, input?: Buffer }} options
 * @param {string} typed
 */
function run(program, args, options, typed) {
  const { status, error } = spawnSync(program, args, { ...options, stdio: ["pipe", 2, 2] });
  if (status === 0) return;
  const why = Object(error).code === "ENOENT" ? "is not installed" : "says why above";
  throw new SetUpProblem(`Cannot get ${typed}: ${program} ${why}. Nothing was changed.
You can also download the newer workbook, unpack it, and give its folder.`);
}

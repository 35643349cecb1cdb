import { spawn } from "node:child_process";
import { once } from "node:events";
import { accessSync, constants, existsSync, readFileSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { writeWhole } from "./files.js";
import { withLock } from "./lock.js";
import { SetUpProblem } from "./problems.js";
import { freshFile, KEPT, LISTS, readJson } from "./release.js";

/**
 * @typedef {{ version?: string, dev?: boolean, optional?: boolean, os?: string[], cpu?: string[],
 *   libc?: string[] }} Package
 */

const OTHERS_RECORDS = [".modules.yaml", ".yarn-integrity", ".yarn-state.yml"];

/**
 * @param {string} file
 * @returns {Record<string, Package> | undefined}
 */
function packagesIn(file) {
  try {
    return JSON.parse(readFileSync(file, "utf8").trim()).packages;
  } catch {
    return undefined;
  }
}

/** @param {string} root */
const hasLockfile = (root) => existsSync(join(root, "package-lock.json"));

/**
 * False if package.json has a package that the lockfile has not, as after an update.
 * @param {string} root
 * @param {Record<string, Package> | undefined} packages The lockfile's.
 */
function isLocked(root, packages) {
  const locked = Object(packages?.[""]);
  const json = readJson(join(root, "package.json"));
  return LISTS.every((list) =>
    Object.entries(json[list] ?? {}).every(([name, range]) => locked[list]?.[name] === range),
  );
}

/**
 * npm calls a package optional when it holds a program for one kind of computer.
 * @param {Package} wanted
 */
function isNeeded({ dev, optional, os, cpu, libc }) {
  const isForThisComputer = os?.includes(process.platform) && cpu?.includes(process.arch) && !libc;
  return !dev && (!optional || isForThisComputer);
}

/**
 * A virus scanner may take esbuild's program away, and a zip file may forget that it can be run.
 * @param {string} folder
 */
function isWhole(folder) {
  if (basename(dirname(folder)) !== "@esbuild") return existsSync(join(folder, "package.json"));
  try {
    const program = process.platform === "win32" ? "esbuild.exe" : "bin/esbuild";
    accessSync(join(folder, program), constants.X_OK);
    return true;
  } catch {
    return false;
  }
}

/**
 * Why the packages must be installed, or nothing if they are as the lockfile asks.
 * @param {string} root
 */
export function reasonToInstall(root) {
  if (!hasLockfile(root)) return "There is no package-lock.json, so npm makes one.";
  const wanted = packagesIn(join(root, "package-lock.json"));
  if (!wanted) {
    throw new SetUpProblem(`package-lock.json is damaged. It holds none of your work.
Delete it, and run the command again. It is then made anew.`);
  }
  if (!existsSync(join(root, "node_modules"))) return "This happens once.";
  if (OTHERS_RECORDS.some((name) => existsSync(join(root, "node_modules", name)))) {
    return "Those here are from pnpm or Yarn. Use only npm in this folder.";
  }
  // npm writes this record last.
  const installed = packagesIn(join(root, "node_modules", ".package-lock.json"));
  if (!installed) return "The last install did not finish.";
  const lacking = Object.entries(wanted).filter(
    ([path, each]) =>
      path !== "" &&
      // Where SQLite cannot be installed, trying again at every command would not help.
      !/\/@?libsql\b/.test(path) &&
      isNeeded(each) &&
      (installed[path]?.version !== each.version || !isWhole(join(root, path))),
  );
  if (lacking.length === 0)
    return isLocked(root, wanted) ? undefined : "package.json has new ones.";
  return lacking.every(([path, { optional }]) => optional && !installed[path])
    ? "Those here were made for another system."
    : "Some are missing or out of date.";
}

/** @param {string} root */
export async function ensureInstalled(root) {
  for (const name of hasLockfile(root) ? [] : [...Object.keys(KEPT), "package-lock.json"]) {
    const file = !existsSync(join(root, name)) && freshFile(root, name);
    if (file) writeWhole(join(root, name), file.bytes, file.mode);
  }
  if (!reasonToInstall(root)) return;
  const lock = join(root, ".workbook", "installing");
  await withLock(lock, "installing the packages", async () => {
    const reason = reasonToInstall(root);
    if (reason) await install(root, reason, lock);
  });
}

/**
 * @param {string} root
 * @param {string} reason
 * @param {string} lock
 */
async function install(root, reason, lock) {
  console.error(`Installing the workbook's packages. ${reason}`);
  // Someone who has installed the tools for working on the workbook keeps them.
  const dev = existsSync(join(root, "node_modules", "@biomejs", "biome")) ? "include" : "omit";
  const packages = packagesIn(join(root, "package-lock.json"));
  const how = packages && isLocked(root, packages) ? ["ci"] : ["install", "--package-lock"];
  const args = [...how, `--${dev}=dev`, "--include=optional", "--loglevel=error", "--no-json"];
  const npm = process.env.npm_execpath;
  /** @type {import("node:child_process").SpawnOptions} */
  const options = { cwd: root, stdio: ["ignore", 2, 2] };
  const child = npm?.endsWith("npm-cli.js")
    ? spawn(process.execPath, [npm, ...args], options)
    : spawn(`npm ${args.join(" ")}`, { ...options, shell: true });
  // npm goes on deleting files for a while after Ctrl-C, and outlives us if we are killed.
  writeFileSync(lock, `${child.pid}`);
  let interrupted = false;
  const wait = () => {
    interrupted = true;
    console.error("\nWaiting for npm to stop.");
  };
  process.once("SIGINT", wait);
  const [status] = await once(child, "exit");
  process.off("SIGINT", wait);
  if (interrupted)
    throw new SetUpProblem("The install was stopped. The next command starts it again.");
  if (status === 0) return;
  throw new SetUpProblem(`
The install failed, and npm says why above. Fix that, then try again.
- If it names the network, check your connection and any proxy.
- If it names a permission, close your editor and other terminals, and make
  sure that you may write in this folder.
- If it says that package.json and the lockfile differ, run: npm install`);
}

// The workbook's own TypeScript is built once, and kept until one of its files changes. Through a
// loader such as tsx, every command would spend a second on it. No learner's code is kept here.
import { createHash, randomUUID } from "node:crypto";
import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, relative } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { getEnvironmentData, setEnvironmentData } from "node:worker_threads";
import { filesIn } from "./files-in.js";

const ROOT = join(fileURLToPath(import.meta.url), "..", "..", "..");
const ENTRY = /(workbook[\\/]cli|check[\\/]worker|checks\.test)\.ts$/;
const UNUSED_MS = 2 * 24 * 60 * 60 * 1000;

const sources = () =>
  ["shared", "solutions", "test/steps"].flatMap((folder) =>
    filesIn(join(ROOT, folder), /^(proofs|starter)$/)
      .filter((name) => /\.([jt]s|json)$/.test(name))
      .map((name) => join(ROOT, folder, name)),
  );

/** All the threads of a command use one build, even if a file is saved meanwhile. */
function buildFolder() {
  const known = getEnvironmentData(ROOT);
  if (known) return `${known}`;
  // A build has the paths of packages. The temporary folder serves a read-only workbook too.
  const hash = createHash("sha256");
  for (const file of [...sources(), join(ROOT, "node_modules", ".package-lock.json")]) {
    const stats = fs.statSync(file, { throwIfNoEntry: false });
    hash.update(`${file} ${stats?.size} ${stats?.ctimeMs}`);
  }
  const user = process.getuid?.() ?? 0;
  const all = join(tmpdir(), `workbook-builds-${user}`);
  fs.mkdirSync(all, { recursive: true, mode: 0o700 });
  if (fs.lstatSync(all).uid !== user) {
    throw Object.assign(new Error(`${all} is another user's.`), { code: "EACCES", path: all });
  }
  const folder = join(all, hash.digest("hex").slice(0, 16));
  if (fs.mkdirSync(folder, { recursive: true })) removeUnused(all);
  fs.utimesSync(folder, new Date(), new Date());
  setEnvironmentData(ROOT, folder);
  return folder;
}

function removeUnused(/** @type {string} */ all) {
  for (const folder of fs.readdirSync(all).map((name) => join(all, name))) {
    const usedAt = fs.statSync(folder, { throwIfNoEntry: false })?.mtimeMs ?? 0;
    if (usedAt < Date.now() - UNUSED_MS) fs.rmSync(folder, { recursive: true, force: true });
  }
}

/** Two commands may build at once. They write the same, and nobody finds half a file. */
function keep(/** @type {string} */ file, /** @type {string} */ text) {
  const draft = `${file}.${randomUUID()}`;
  fs.mkdirSync(dirname(file), { recursive: true, mode: 0o700 });
  fs.writeFileSync(draft, text);
  try {
    fs.renameSync(draft, file);
  } catch (error) {
    // Windows cannot replace a file that the other command is reading.
    if (!fs.existsSync(file)) throw error;
  }
}

/**
 * What `make` gives for one of the workbook's own files.
 * @param {string} source
 * @param {() => Promise<string>} make
 */
export async function keptFor(source, make) {
  const file = join(buildFolder(), `${relative(ROOT, source)}.txt`);
  if (!fs.existsSync(file)) keep(file, await make());
  return fs.readFileSync(file, "utf8");
}

/** Imports the commands, the checks' thread, or a step's test file. They share their modules. */
export async function importBuilt(/** @type {string} */ source) {
  const folder = buildFolder();
  const list = join(folder, "files.txt");
  // A cleaner of the temporary folder may take some files, and leave others.
  if (!fs.existsSync(list) || !fs.readFileSync(list, "utf8").split("\n").every(fs.existsSync)) {
    const { bundleOwn } = await import("./own-bundle.js");
    const entries = sources().filter((file) => ENTRY.test(file));
    const files = await bundleOwn(ROOT, entries, folder);
    for (const { path, text } of files) keep(path, text);
    keep(list, files.map(({ path }) => path).join("\n"));
  }
  return import(pathToFileURL(join(folder, relative(ROOT, source).replace(/ts$/, "mjs"))).href);
}

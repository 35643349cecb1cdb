// The real npm and the real git, in folders outside this checkout. These tests need the network.
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { afterAll, beforeAll, expect, test, vi } from "vitest";
import { ROOT } from "../../../shared/checker/paths.ts";
import { writeFiles } from "../../../shared/checker/subject/folder.ts";
import { init } from "../../../shared/workbook/set-up/init.js";
import { commitAll, env, shell } from "../../support/real-npm.ts";

const home = fs.realpathSync.native(fs.mkdtempSync(join(tmpdir(), "workbook-soak-")));
const source = join(home, "source");

/** Every file's text, hidden ones too. */
function everything(folder: string): Record<string, string> {
  const names = fs.readdirSync(folder, { recursive: true, encoding: "utf8" });
  const files = names.filter(
    (n) => !/^\.git[\\/]/.test(n) && fs.statSync(join(folder, n)).isFile(),
  );
  return Object.fromEntries(
    files.map((name) => [name, fs.readFileSync(join(folder, name), "utf8")]),
  );
}

let workbook: Record<string, string>;

beforeAll(async () => {
  init(ROOT, source);
  workbook = everything(source);
  await commitAll(source);
});
afterAll(() => fs.rmSync(home, { recursive: true, force: true, maxRetries: 10 }));

test("init gives every file that git tracks", async (context) => {
  if (!fs.existsSync(join(ROOT, ".git"))) context.skip("This copy is no git repository.");
  const tracked = (await shell("git ls-files -z", ROOT)).stdout.split("\0").filter(Boolean);
  expect(tracked.filter((name) => !fs.existsSync(join(source, name)))).toEqual([]);
});

/** Gives what the command printed on standard error. */
async function expectStepOneToServe(cwd: string): Promise<string> {
  const windows = process.platform === "win32";
  const options = { cwd, env: { ...env, PORT: "0" }, shell: true, detached: !windows };
  const child = spawn("npm run step 1", options);
  const closed = once(child, "close");
  const printed = { stdout: "", stderr: "" };
  for (const name of ["stdout", "stderr"])
    child[name].on("data", (text) => (printed[name] += text));
  try {
    await vi.waitFor(
      () => expect(printed.stdout, printed.stderr).toMatch(/^Step 1: not yet/m),
      400_000,
    );
    const page = await fetch(/http:\/\/localhost:\d+/.exec(printed.stdout)[0]);
    expect(await page.text()).toContain('id="received"');
    return printed.stderr;
  } finally {
    if (windows) execFileSync("taskkill", ["/pid", `${child.pid}`, "/t", "/f"]);
    else process.kill(-child.pid, "SIGINT");
    await closed;
  }
}

test("init from a tarball gives the whole workbook", async () => {
  const project = join(home, "tarball");
  writeFiles(project, { "package.json": "{}" });
  const tarball = (await shell(`npm pack -s "${source}"`, project)).stdout.trim();
  await shell(`npm install ./${tarball}`, project);
  const installed = join(project, "node_modules", "chat-workbook");
  const before = everything(installed);
  await shell('npx --no chat-workbook init "../Zoë one"', project);
  expect(everything(join(home, "Zoë one"))).toEqual(workbook);
  await expect(shell('npx --no chat-workbook init "../Zoë one"', project)).rejects.toMatchObject({
    code: 2,
  });
  expect(everything(installed)).toEqual(before);
});

test("init from a git URL gives the same workbook", async () => {
  // npx could fetch it too, but would leave a copy in npm's cache after every run.
  const project = join(home, "git");
  writeFiles(project, { "package.json": "{}" });
  await shell(`npm install --allow-git=all "git+${pathToFileURL(source)}"`, project);
  await shell('npx --no chat-workbook init "../Zoë two"', project);
  expect(everything(join(home, "Zoë two"))).toEqual(workbook);
});

test("where npm may run no scripts, the first command makes the lockfile", async () => {
  const project = join(home, "no-scripts");
  writeFiles(project, { "package.json": "{}" });
  await shell(
    `npm install --ignore-scripts --allow-git=all "git+${pathToFileURL(source)}"`,
    project,
  );
  await shell("npx --no chat-workbook init ../unlocked", project);
  const folder = join(home, "unlocked");
  expect((await shell("npm run -s lab", folder)).stderr).toContain("npm makes one");
  expect(fs.readFileSync(join(folder, "package-lock.json"), "utf8")).not.toContain('"resolved"');
  expect((await shell("npm run -s lab", folder)).stderr).toBe("");
});

// It has the same bytes as the two workbooks above, so step 1 runs in those too.
test("a fresh clone installs once for two commands, and mends an install later", async () => {
  await shell('git clone -q source "Zoë three"', home);
  const clone = join(home, "Zoë three");
  const check = (number: number) => shell(`npm test -s -- ${number} solution --json`, clone);
  const [served, checked] = await Promise.all([expectStepOneToServe(clone), check(6)]);
  expect(JSON.parse(checked.stdout).passed).toBe(true);
  expect([served, checked.stderr].filter((text) => text.includes("Installing"))).toHaveLength(1);
  expect((await check(6)).stderr).toBe("");

  fs.rmSync(join(clone, "node_modules", "express"), { recursive: true });
  expect((await check(6)).stderr).toContain("missing or out of date");
  expect((await shell("git status --porcelain", clone)).stdout).toBe("");

  // An editor sees what tsc sees, with only the packages that a learner has.
  await expect(shell("npx --no -- tsc", clone)).resolves.toMatchObject({ stdout: "" });
});

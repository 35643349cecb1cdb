import { spawnSync } from "node:child_process";
import { cpSync, existsSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { transformSync } from "esbuild";
import { expect, test } from "vitest";
import { ROOT } from "../../../shared/checker/paths.ts";
import { allSteps } from "../../../shared/checker/steps.ts";
import { type Files, readFiles, writeFiles } from "../../../shared/checker/subject/folder.ts";
import { init } from "../../../shared/workbook/set-up/init.js";
import { reasonToInstall } from "../../../shared/workbook/set-up/install.js";
import { explainProblem } from "../../../shared/workbook/set-up/problems.js";
import { starterOf } from "../../../shared/workbook/work/starters.ts";
import { scratchFolder } from "../../support/programs.ts";
import { copyWorkbook } from "../../support/workbook-copy.ts";

const LAUNCH = "shared/workbook/launch.js";
const lockfile = (packages: object): string => JSON.stringify({ packages });

/** The files that run before anything is installed, and an npm that always fails. */
function freshClone(inner = "."): string {
  const root = join(scratchFolder(), inner);
  const own = ["start.js", "set-up", "generated/left-out", "generated/package"].map(
    (name) => `shared/workbook/${name}`,
  );
  const borrowed = ["shared/chat/decode-text.js", "shared/checker/files-in.js"];
  for (const name of [LAUNCH, ...own, ...borrowed]) {
    cpSync(join(ROOT, name), join(root, name), { recursive: true });
  }
  const npm = 'console.log("npm error network"); process.exit(1);';
  writeFiles(root, {
    "package.json": '{"type":"module"}',
    "package-lock.json": lockfile({}),
    "npm-cli.js": npm,
  });
  return root;
}

function launch(root: string, args: string[], env = {}, nodeArgs: string[] = []) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [...nodeArgs, LAUNCH, ...args], {
    cwd: root,
    encoding: "utf8",
    env: { ...process.env, npm_execpath: join(root, "npm-cli.js"), ...env },
  });
  expect(stderr).not.toMatch(/^\s+at /m);
  expect(status, stderr).toBe(2);
  return { stdout, stderr };
}

test.for(["18.20.4", "20.18.3", "21.7.3", "22.11.0"])("Node %s is refused", (version) => {
  const pretend = `Object.defineProperty(process.versions, "node", { value: "${version}" })`;
  const { stderr } = launch(freshClone(), ["step"], {}, [
    `--import=data:text/javascript,${pretend}`,
  ]);
  expect(stderr).toMatch(`22.12 or later, or Node 20 from 20.19. This is ${version}`);
});

test("the launcher has only syntax that Node 10 can read", () => {
  const source = readFileSync(join(ROOT, LAUNCH), "utf8").replace(/^#!.*/, "");
  const supported = { "dynamic-import": true };
  const { code } = transformSync(source, { target: "node10", supported });
  expect(code).toBe(transformSync(source).code);
  expect(() => new Function(source)).not.toThrow();
});

test("a failed install is explained on standard error, even after one that was killed", () => {
  const root = freshClone();
  writeFiles(root, { ".workbook/installing": `${spawnSync(process.execPath, ["-v"]).pid}` });
  const { stdout, stderr } = launch(root, ["test", "6", "--json"]);
  expect(stderr).toMatch(/^Installing .*\nnpm error network\n\nThe install failed/);
  expect(JSON.parse(stdout).error).toContain("The install failed");
  expect(readdirSync(join(root, ".workbook"))).toEqual([]);
});

test("a deleted lockfile comes back from its packed copy, or else npm makes a new one", () => {
  const root = freshClone();
  const file = join(root, "package-lock.json");
  writeFiles(root, { "npm-cli.js": 'console.log("npm", process.argv[2]); process.exit(1);' });
  spawnSync(process.execPath, ["shared/workbook/set-up/pack-lockfile.js"], { cwd: root });
  rmSync(file);
  expect(launch(root, ["step"]).stderr).toContain("\nnpm ci\n");
  expect(readFileSync(file, "utf8")).toBe(lockfile({}));

  for (const path of [file, join(root, ".packed")]) rmSync(path, { recursive: true });
  expect(launch(root, ["step"]).stderr).toContain("npm makes one.\nnpm install\n");
});

test("a missing temp folder is named", () => {
  const gone = join(scratchFolder(), "gone");
  const { stderr } = launch(freshClone(), ["step"], { TMPDIR: gone, TEMP: gone });
  expect(stderr).toContain(`temporary files is missing:\n  ${gone}\nSet `);
});

test("an installed package never installs into itself", () => {
  const root = freshClone("node_modules/chat-workbook");
  const before = readdirSync(root);
  expect(launch(root, ["step", "1"]).stderr).toContain("chat-workbook init DIR");
  expect(readdirSync(root)).toEqual(before);
});

const plain = { version: "1" };
const native = { version: "1", optional: true, os: [process.platform], cpu: [process.arch] };
const foreign = { ...native, os: ["another"] };
const [a, here, there] = ["a", "here", "there"].map((name) => `node_modules/${name}`);

test.for<[string, object | undefined, string[], string | undefined]>([
  ["whole", { [a]: plain, [here]: native }, [a, here], undefined],
  ["absent", undefined, [], "This happens once."],
  ["interrupted", undefined, [a], "The last install did not finish."],
  ["stale", { [a]: { version: "0" }, [here]: native }, [a, here], "missing or out of date"],
  ["partly deleted", { [a]: plain, [here]: native }, [here], "missing or out of date"],
  ["copied", { [a]: plain, [there]: foreign }, [a, there], "another system"],
])("node_modules is %s", ([, record, folders, reason]) => {
  const files: Files = Object.fromEntries(folders.map((path) => [`${path}/package.json`, "{}"]));
  if (record) files["node_modules/.package-lock.json"] = lockfile(record);
  const wanted = { [a]: plain, [here]: native, [there]: foreign, "node_modules/d": { dev: true } };
  const root = scratchFolder({
    ...files,
    "package.json": "{}",
    "package-lock.json": lockfile(wanted),
  });
  expect(reasonToInstall(root)).toEqual(reason && expect.stringContaining(reason));
});

test.for([
  [{ "node_modules/.modules.yaml": "" }, "Use only npm"],
  [{ "node_modules/.yarn-integrity": "" }, "Use only npm"],
  [{ "package.json": '{"dependencies":{"zod":"4"}}' }, "package.json has new ones"],
])("the packages are installed again for %j", ([files, reason]) => {
  const records = {
    "package-lock.json": lockfile({}),
    "node_modules/.package-lock.json": lockfile({}),
  };
  expect(reasonToInstall(scratchFolder({ ...records, "package.json": "{}", ...files }))).toContain(
    reason,
  );
});

test.for([
  [".workbook/updating", "same update again"],
  ["UNFINISHED.txt", "same init command again"],
])("no step runs in a workbook that has %s", ([name, cure]) => {
  const root = freshClone();
  writeFiles(root, { [name]: "" });
  expect(launch(root, ["step", "1"]).stderr).toContain(cure);
});

test("--version gives the version of package.json, with nothing installed", () => {
  const { version } = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
  const { stdout } = spawnSync(process.execPath, [LAUNCH, "--version"], { cwd: freshClone() });
  expect(`${stdout}`).toBe(`${version}\n`);
});

test("esbuild without its program is installed again", () => {
  const record = lockfile({ "node_modules/@esbuild/here": native });
  const root = scratchFolder({
    "package-lock.json": record,
    "node_modules/.package-lock.json": record,
    "node_modules/@esbuild/here/package.json": "{}",
  });
  expect(reasonToInstall(root)).toContain("missing");
});

test("the lock names npm itself, which may outlive a command that is killed", () => {
  const root = freshClone();
  const npm = `const { readFileSync } = process.getBuiltinModule("fs");
    const isMine = () => readFileSync(".workbook/installing", "utf8") === String(process.pid);
    for (const end = Date.now() + 20_000; !isMine() && Date.now() < end; );
    console.log("mine:", isMine());
    process.exit(1);`;
  writeFiles(root, { "npm-cli.js": npm });
  expect(launch(root, ["step"]).stderr).toMatch(/mine: .*true/);
});

test.for<[object, RegExp]>([
  [{ code: "EACCES", path: join(ROOT, "shared", "new") }, /read-only.*\n.*shared\n.*may write/],
  [{ code: "ENOSPC" }, /disk is full.\nFree/],
  [{ message: "Cannot find native binding. npm has a bug" }, /Delete the folder node_modules/],
])("%j has a cause and a cure", ([error, advice]) => {
  expect(explainProblem(error)).toMatch(advice);
});

test("a fault in the workbook is not blamed on the computer", () => {
  expect(explainProblem(new TypeError("x is not a function"))).toBeUndefined();
});

test("init gives untouched starters and what npm leaves out, and only in an empty folder", () => {
  const root = copyWorkbook();
  const [first] = allSteps();
  writeFiles(root, { [`steps/${first.name}/extra.ts`]: "mine", ".workbook/report.html": "mine" });
  const crlf = starterOf(first)["server.ts"].replaceAll("\n", "\r\n");
  writeFiles(root, {
    [`test/steps/${first.name}/starter/server.ts`]: crlf,
    ".packed/lockfile": lockfile({}),
  });
  const folder = join(root, "new", "Zoë's book");
  expect(init(root, folder)).toContain(`cd "${folder}"`);
  for (const step of allSteps()) {
    expect(readFiles(join(folder, "steps", step.name))).toEqual(starterOf(step));
  }
  expect(readFileSync(join(folder, "steps", first.name, "server.ts"), "utf8")).not.toContain("\r");
  const names = [
    ".gitignore",
    ".npmrc",
    "package-lock.json",
    LAUNCH,
    ".workbook",
    ".packed",
    "new",
  ];
  expect(names.filter((name) => existsSync(join(folder, name)))).toEqual(names.slice(0, 4));

  const used = scratchFolder();
  expect(() => init(root, used)).toThrow("not an empty folder");
  expect(() => init(root, join(used, ".keep"))).toThrow("not an empty folder");
  expect(readdirSync(used)).toEqual([".keep"]);
});

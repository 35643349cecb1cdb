// Workbooks that earlier versions made, and that were worked in, are updated. This needs the network.
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import * as fs from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, type TestContext, test, vi } from "vitest";
import { filesIn } from "../../../shared/checker/files-in.js";
import { ROOT } from "../../../shared/checker/paths.ts";
import { findStep } from "../../../shared/checker/steps.ts";
import { codeOf, readFiles, writeFiles } from "../../../shared/checker/subject/folder.ts";
import { init } from "../../../shared/workbook/set-up/init.js";
import { GENERATED, KEPT, readJson } from "../../../shared/workbook/set-up/release.js";
import { elsewhere } from "../../support/checking.ts";
import { commitAll, env, shell } from "../../support/real-npm.ts";

const LAUNCH = "shared/workbook/launch.js";
const SOLVED = [1, 4, 7, 12];
/** That version passed this command, which no shell can send. */
const UNSENDABLE = `curl.exe --% --json '["Bees"]' -H "X-Username: Ahmed" localhost:3000\r\n`;

const bytesIn = (folder: string, names: string[]) =>
  Object.fromEntries(names.map((name) => [name, fs.readFileSync(join(folder, name), "base64")]));

/** The files that are not as in a fresh workbook. */
function notFreshIn(folder: string): string[] {
  const fresh = join(elsewhere({}), "fresh");
  init(ROOT, fresh);
  const [theirs, ours] = [folder, fresh].map((root) =>
    bytesIn(root, filesIn(root, /^(node_modules|\.git|\.workbook|\.packed)$/)),
  );
  return Object.keys({ ...theirs, ...ours }).filter((name) => theirs[name] !== ours[name]);
}

async function unpack(context: TestContext, commit: string, folder: string): Promise<void> {
  // A copy that `init` made has no history, and neither has a shallow clone.
  const isKnown = spawnSync("git", ["cat-file", "-e", commit], { cwd: ROOT }).status === 0;
  if (!isKnown) context.skip(`This copy has no git history with ${commit}.`);
  fs.mkdirSync(folder);
  await shell(`git archive ${commit} | tar -xf - -C "${folder}"`, ROOT);
}

test("a workbook of 0.1.0 keeps all its work through an update that is killed", async (context) => {
  const home = elsewhere({});
  const [old, mine] = [join(home, "old"), join(home, "Zoë's book")];
  await unpack(context, "24bc726", old);
  await shell(`node ${LAUNCH} init "${mine}"`, old);

  await shell("npm pkg set overrides.ms=2.1.2 author=Me", mine);
  await shell("npm install --omit=dev is-number@7.0.0", mine);
  await shell("npm run reset 2", mine);
  const work: Record<string, string> = {
    "notes.txt": "Mine",
    "steps/07-express-json/curl.sh": UNSENDABLE,
  };
  for (const { name } of SOLVED.map(findStep)) {
    for (const [file, text] of Object.entries(codeOf(readFiles(join(old, "solutions", name))))) {
      work[`steps/${name}/${file}`] ??= text.replaceAll("\n", "\r\n");
    }
    const answers = `steps/${name}/ANSWERS.md`;
    work[answers] = `${fs.readFileSync(join(mine, answers), "utf8")}\nBecause of Zoë.\n`;
  }
  writeFiles(mine, { ...work, "shared/chat/style.css": "body { color: pink; }" });
  const database = ".workbook/data/steps/12-durable-chat/chat.db";
  fs.cpSync(join(ROOT, "test/fixtures/step-12.db"), join(mine, database));
  const progress = async () =>
    JSON.parse((await shell("npm run -s progress -- --json", mine)).stdout);
  const before = await progress();
  expect(before.filter(({ state }) => state === "passed").map(({ step }) => step)).toEqual(SOLVED);
  const backups = filesIn(join(mine, ".workbook/backups"), /^$/).map(
    (n) => `.workbook/backups/${n}`,
  );
  const names = [...Object.keys(work), database, ...backups];
  const kept = bytesIn(mine, names);

  const killed = spawn(process.execPath, [join(ROOT, LAUNCH), "update", mine], { env });
  await vi.waitUntil(() => fs.existsSync(join(mine, "shared/checker")), {
    timeout: 60_000,
    interval: 1,
  });
  killed.kill("SIGKILL");
  await once(killed, "close");
  expect(bytesIn(mine, names)).toEqual(kept);

  const { stdout } = await shell(`node ${LAUNCH} update "${mine}"`, ROOT);
  expect(stdout).toMatch(
    /^Updated from version 0\.1\.0 .*Step 1 still passes.\nStep 4 still passes/s,
  );
  expect(stdout).toMatch(
    /Step 7 passed before.*\[curl-unreadable\].*is a quote.*Step 12 still passes/s,
  );
  const [backup] = /\.workbook\/backups\/update\/\d+/.exec(stdout);
  expect(fs.readFileSync(join(mine, backup, "shared/chat/style.css"), "utf8")).toContain("pink");
  expect(bytesIn(mine, names)).toEqual(kept);
  expect(await progress()).toMatchObject([
    ...before.map((row) => (row.step === 7 ? { ...row, state: "in-progress" } : row)),
    { step: 15, state: "not-started" },
  ]);
  expect(readJson(join(mine, "node_modules/is-number/package.json")).version).toBe("7.0.0");
  expect((await shell("npm ls --omit=dev ms", mine)).stdout).toContain("ms@2.1.2");
  expect(readJson(join(mine, "package.json")).author).toBe("Me");
  expect(notFreshIn(mine).filter((name) => !(name in work))).toEqual([
    "package-lock.json",
    "package.json",
    // A step that was worked on gets no new file.
    "steps/07-express-json/server.test.ts",
  ]);
  await expect(shell(`npm run update "${old}"`, mine)).rejects.toThrow("is older");
});

test("a clone of 0.3.0 updates by its own command, and never goes back", async (context) => {
  const home = elsewhere({});
  const [old, mine] = [join(home, "old"), join(home, "mine")];
  await unpack(context, "c95669f", old);
  await commitAll(old);
  await shell("git clone -q old mine", home);
  const { stdout } = await shell(`npm run update "${ROOT}"`, mine);
  await shell("git config user.name test && git config user.email test@localhost", mine);
  for (const command of stdout.match(/^ {2}git .*/gm)) await shell(command, mine);
  expect((await shell("git status --porcelain", mine)).stdout).toBe("");

  await expect(shell("npm run update ../old", mine)).rejects.toThrow("is older");
  await expect(shell(`node ${LAUNCH} update ../mine`, old)).rejects.toThrow("is older");
  expect(notFreshIn(mine)).toEqual([]);
});

test("npm run update takes a folder, a tarball or a git URL", async () => {
  const home = elsewhere({});
  const [source, mine] = [join(home, "newer copy"), join(home, "mine")];
  for (const folder of [source, mine]) init(ROOT, folder);
  const ways = [
    async () => "../newer copy",
    async () => `../${(await shell(`npm pack -s "${source}"`, home)).stdout.trim()}`,
    async () => commitAll(source).then(() => `git+${pathToFileURL(source)}`),
  ];
  for (const [i, way] of ways.entries()) {
    const version = `99.0.${i}`;
    writeFiles(source, { "docs/news.md": version });
    await shell(`npm pkg set version=${version}`, source);
    fs.cpSync(join(source, "package.json"), join(source, GENERATED, KEPT["package.json"]));
    const { stdout } = await shell(`npm run update "${await way()}"`, mine);
    expect(stdout).toContain(`to ${version}.`);
    expect(notFreshIn(mine)).toEqual(["docs/news.md", "package.json", `${GENERATED}/package`]);
    expect(fs.readFileSync(join(mine, "docs/news.md"), "utf8")).toBe(version);
  }
});

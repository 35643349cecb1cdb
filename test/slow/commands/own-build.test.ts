// The commands run a build of the workbook's own code. It must never be older than its files.
import {
  chownSync,
  existsSync,
  mkdirSync,
  readdirSync,
  rmSync,
  utimesSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { bundleOwn } from "../../../shared/checker/own-bundle.js";
import { explainProblem } from "../../../shared/workbook/set-up/problems.js";
import { scratchFolder } from "../../support/programs.ts";
import { copyWorkbook, run } from "../../support/workbook-copy.ts";

function withOwnTemp() {
  const temporary = scratchFolder();
  const builds = join(temporary, `workbook-builds-${process.getuid?.() ?? 0}`);
  return { builds, env: { TMPDIR: temporary, TEMP: temporary } };
}

test("a changed check is played at once, and one that breaks is the checks' own fault", async () => {
  const root = copyWorkbook();
  async function checkWith(first, needs = []) {
    writeFileSync(
      join(root, "test/steps/06-hand-written-middleware/checks.test.ts"),
      `import { expect } from "vitest";
      import { checksOf } from "../../../shared/workbook/checks-of.ts";
      const test = checksOf(import.meta.filename);
      test("gives a result", () => expect(${first}).toBeTruthy());
      test("uses it", { needs: ${JSON.stringify(needs)} }, () => JSON.parse("null").id);`,
    );
    return JSON.parse((await run(root, ["test", "6", "solution", "--json"])).stdout);
  }

  expect((await checkWith(1)).error).toMatch(/The checks themselves broke.*TypeError/s);
  expect((await checkWith(0, ["a typo"])).error).toContain('needs "a typo"');
  expect((await checkWith(0)).checks).toMatchObject([
    { status: "failed" },
    { status: "not-run", detail: "First this must pass: gives a result" },
  ]);
});

test("a solution that a check imports is followed, and part one does not need it", async () => {
  const root = copyWorkbook();
  const file = join(root, "solutions/12-durable-chat/transaction.ts");
  expect((await run(root, ["lab"])).code).toBe(0);
  writeFileSync(file, "const = 1;");
  expect((await run(root, ["lab"])).stderr).toContain("transaction.ts");
  rmSync(file);
  expect((await run(root, ["test", "6", "solution"])).stdout).toContain("Step 6: passed");
});

test("commands that build at the same time all work, and so does one after a cleaner", async () => {
  const [root, { builds, env }] = [copyWorkbook(), withOwnTemp()];
  const stale = join(builds, "stale");
  mkdirSync(stale, { recursive: true });
  utimesSync(stale, 0, 0);
  const progress = () => run(root, ["progress"], env);
  const first = await Promise.all([progress(), progress(), progress()]);
  expect(existsSync(stale)).toBe(false);

  const [build, ...others] = readdirSync(builds).map((name) => join(builds, name));
  for (const name of readdirSync(build)) if (name.startsWith("chunk")) rmSync(join(build, name));
  expect(others).toEqual([]);
  for (const result of [...first, await progress()])
    expect(result).toMatchObject({ code: 0, stdout: expect.stringContaining("0 of 7 steps") });
});

test("no build is taken from another user's folder", async ({ skip }) => {
  skip(process.getuid?.() !== 0, "Only root can give a folder away.");
  const [root, { builds, env }] = [copyWorkbook(), withOwnTemp()];
  mkdirSync(builds);
  chownSync(builds, 1, 1);
  expect((await run(root, ["progress"], env)).stderr).toContain("is another user's");
  expect(readdirSync(builds)).toEqual([]);
});

test.for(["", "import.meta.url;"])(
  "a slip in a file with %j is named, with its line",
  async (top) => {
    const root = scratchFolder({ "a.ts": `${top}\nconst = 1;` });
    const told = await bundleOwn(root, [join(root, "a.ts")], root).catch(explainProblem);
    expect(told).toMatch(/own files is damaged\. Expected identifier.*\n.*a\.ts, line 2\n/);
  },
);

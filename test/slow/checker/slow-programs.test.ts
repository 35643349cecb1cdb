// A program that is still working is waited for, however it works.
import { expect, test } from "vitest";
import { findStep } from "../../../shared/checker/steps.ts";
import { useChecker } from "../../support/checking.ts";
import { edited, scratchFolder } from "../../support/programs.ts";

const check = useChecker();

/** Each takes more than a second. `rounds` is measured, so that this holds on a quick machine too. */
const PREPARE = `import { pbkdf2, pbkdf2Sync } from "node:crypto";
  import { execFileSync } from "node:child_process";
  import { Worker } from "node:worker_threads";
  const began = process.hrtime.bigint();
  pbkdf2Sync("a", "b", 20_000, 32, "sha256");
  const rounds = Math.ceil((20_000 * 1.3e9) / Number(process.hrtime.bigint() - began));`;
const WORK = {
  "a hash with a callback": 'new Promise((done) => pbkdf2("a", "b", rounds, 32, "sha256", done))',
  "a hash in place": 'pbkdf2Sync("a", "b", rounds, 32, "sha256")',
  "a loop that watches the clock":
    "(() => { for (const end = Date.now() + 1300; Date.now() < end; ); })()",
  "a thread": `new Promise((done) => new Worker(
    "for (const end = Date.now() + 1300; Date.now() < end; );", { eval: true }).on("exit", done))`,
};

test.for(Object.entries(WORK))("a server that listens after %s has started", async ([, work]) => {
  // It serves nothing, so the checks stop soon after its start.
  const listen =
    'process.getBuiltinModule("http").createServer((_, res) => res.end()).listen(3000)';
  const server = `${PREPARE}\nPromise.resolve(${work}).then(() => ${listen});`;
  const { checks, shown } = await check(
    1,
    scratchFolder(edited(findStep(1), { "server.ts": server })),
  );
  expect(checks[0], shown).toMatchObject({ name: "starts and listens", status: "passed" });
});

test("a server that waits in place for a long command is not frozen", async () => {
  const command = 'execFileSync(process.execPath, ["-e", "setTimeout(() => {}, 6000)"]);';
  const files = edited(findStep(1), { "server.ts": `${PREPARE}\n${command}\nprocess.exit(7);` });

  expect((await check(1, scratchFolder(files))).finding.got).toContain("process.exit(7)");
});

test("a message that is stored after a hash still reaches the pages in time", async () => {
  const hash = 'await new Promise((done) => pbkdf2("a", "b", rounds >> 3, 32, "sha256", done));';
  const files = edited(findStep(2), {
    "server.ts": [
      ["const app =", `${PREPARE}\nconst app =`],
      ["readJson, (req, res) => {", `readJson, async (req, res) => {\n${hash}`],
    ],
  });

  const { passed, shown } = await check(2, scratchFolder(files));
  expect(passed, shown).toBe(true);
});

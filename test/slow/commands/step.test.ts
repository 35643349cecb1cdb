import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync, renameSync, writeFileSync } from "node:fs";
import { type AddressInfo, createServer } from "node:net";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { expect, onTestFinished, test, vi } from "vitest";
import { ROOT } from "../../../shared/checker/paths.ts";
import { allSteps, findStep } from "../../../shared/checker/steps.ts";
import { readFiles, writeFiles } from "../../../shared/checker/subject/folder.ts";
import { starterOf } from "../../../shared/workbook/work/starters.ts";
import { isRunning } from "../../support/processes.ts";
import { noting, scratchFolder } from "../../support/programs.ts";
import { AS_TERMINAL, Command, copyWorkbook, run } from "../../support/workbook-copy.ts";

const step = findStep(6);
const SOLUTION = readFiles(step.solution)["server.ts"];
const VERDICT = /^Step \d+: .*\n/m;

/** A line for a server that leaves the id of each process that runs it. */
const notePid = (root: string): string => noting(join(root, "pids"), 'process.pid + " "');

const pidsIn = (root: string): number[] =>
  readFileSync(join(root, "pids"), "utf8").trim().split(" ").map(Number);

/** A server runs for the browser, for the checks, and for Node's own start. */
const untilAllRun = (root: string) =>
  vi.waitFor(() => expect(pidsIn(root)).toHaveLength(3), { timeout: 60_000 });

async function expectAllEnded(root: string): Promise<void> {
  const pids = pidsIn(root);
  await vi.waitFor(() => expect(pids.filter(isRunning)).toEqual([]), { timeout: 30_000 });
}

async function addressOf(command: Command): Promise<string> {
  const [, address] = /Serving: (\S+).*\nTraffic: \1\/_wire/.exec(await command.printed(/_wire\n/));
  return address;
}

/** Holds a port for the test. If another program has it, it is just as taken. */
async function take(port: number, host = "127.0.0.1"): Promise<number | undefined> {
  const server = createServer((socket) => socket.destroy()).listen(port, host);
  onTestFinished(() => void server.close());
  return once(server, "listening").then(
    () => (server.address() as AddressInfo).port,
    () => undefined,
  );
}

test("serves, shows logs, and gives one verdict for each save", async () => {
  const root = copyWorkbook();
  const folder = join(root, "steps", step.name);
  const save = (code: string): void => {
    writeFileSync(join(folder, "server.ts.tmp"), code);
    renameSync(join(folder, "server.ts.tmp"), join(folder, "server.ts"));
  };
  const command = new Command(root, ["step", "6"]);
  const address = await addressOf(command);
  const first = await command.printed(/Stuck\? npm run hint 6/);
  expect(first.match(/^(✗|Step 6: not yet)/gm)).toEqual(["✗", "Step 6: not yet"]);
  command.child.stdin.write("q");
  expect(first).toContain(`curl -X POST ${address}`);
  expect((await run(root, ["test", "6"])).stdout).toContain(`curl -X POST ${address}`);

  save("const app = (;");
  expect(await command.printed(VERDICT)).toMatch(/server\.ts, line 1[\s\S]*Step 6: not yet/);

  // This check would wait for a long time, and the next save must cancel it.
  save(
    `${notePid(root)}console.log("waiting"); setInterval(() => {}, 9); await new Promise(() => {});`,
  );
  await command.printed(/waiting/);
  save(`${notePid(root)}console.log("my \\x1b[2Jown log");\n${SOLUTION}`);
  const passed = await command.printed(/Start it: npm run step 7/);
  expect(passed.match(/^Step 6: \w+/gm)).toEqual(["Step 6: passed"]);
  expect(passed).toMatch(/answered: 0 of 2.*\n {2}1\. [\s\S]*npm run answers 6/);
  const reply = await fetch(address, { method: "POST", body: '["Bees"]' });
  expect(await reply.text()).toContain("1 subject: Bees.");
  await vi.waitFor(() => expect(passed + command.stdout).toContain("my own log"));

  writeFileSync(join(folder, "ANSWERS.md"), `${starterOf(step)["ANSWERS.md"]}Mine.`);
  expect(await command.printed(/answered: 1 of 2/)).not.toMatch(/Checking|Step 6:|Keys/);

  command.child.kill("SIGINT");
  await command.exitCode;
  expect([command.stdout.match(VERDICT), command.stderr]).toEqual([null, ""]);
  await expectAllEnded(root);
});

test("answers keys, and Ctrl-C as a key leaves nothing running", async () => {
  const root = copyWorkbook();
  const next = findStep(7);
  writeFiles(join(root, "steps", next.name), { "server.ts": `${notePid(root)}for (;;);` });
  const command = new Command(root, ["step", "6"], AS_TERMINAL);
  const press = (key: string, until = /Keys: .*\n/) =>
    command.child.stdin.write(key) && command.printed(until);
  const address = await addressOf(command);
  await command.printed(
    /h hint {3}c compare {3}a answers {3}l list checks {3}n next step {3}q quit\n/,
  );

  expect(await press("h")).toContain("Hint 1 of 3");
  expect(await press("H")).toContain("Hint 2 of 3");
  expect(await press("c")).toMatch(/gives the answer away[\s\S]*The worked answer/);
  expect(await press("l")).toContain("✓ starts and listens");
  expect(await press("n", /Lesson: .*\n/)).toContain(next.name);
  expect(await addressOf(command)).toBe(address);

  await untilAllRun(root);
  command.child.stdin.write("\x03");
  expect([await command.exitCode, command.stderr]).toEqual([130, ""]);
  await expectAllEnded(root);
});

test("n is not lost while h waits for the verdict", async () => {
  const command = new Command(copyWorkbook(), ["step", "6"], AS_TERMINAL);
  await command.printed(/Checking now/);
  command.child.stdin.write("h");
  // Two keys that arrive together count as pasted text.
  await command.printed(/Listening on port/);
  command.child.stdin.write("n");

  expect(await command.printed(/Lesson: .*\n/)).toMatch(/Hint 1 of 3[\s\S]*07-express-json/);
});

test("opens the first unfinished step, and leaves nothing when it is killed", async () => {
  const root = copyWorkbook();
  const [first, second] = allSteps();
  writeFiles(join(root, "steps", first.name), readFiles(first.solution));
  const command = new Command(root, ["step"]);
  expect(await command.printed(/Lesson: .*\n/)).toContain(second.name);
  await command.printed(VERDICT);
  writeFiles(join(root, "steps", second.name), { "server.ts": `${notePid(root)}for (;;);` });
  await untilAllRun(root);
  command.child.kill("SIGKILL");
  await expectAllEnded(root);
});

test("takes the next port when 3000 is taken, on loopback alone, and q quits", async () => {
  await take(3000);
  const command = new Command(ROOT, ["step", "6", "solution"], { PORT: "", ...AS_TERMINAL });
  const [, port] = /(\d+)\.\n$/.exec(await command.printed(/Port 3000 is taken, .*\n/));
  expect(await addressOf(command)).toBe(`http://localhost:${port}`);
  // On Linux, 127.0.0.2 is free only if the command does not listen on every address.
  if (process.platform === "linux")
    expect(await take(Number(port), "127.0.0.2")).toBe(Number(port));
  command.child.stdin.write("q");
  expect([await command.exitCode, command.stderr]).toEqual([0, ""]);
});

test.runIf(process.platform === "linux")("listens where HOST says", async () => {
  const command = new Command(ROOT, ["step", "6", "solution"], { HOST: "127.0.0.2" });
  const { port } = new URL(await addressOf(command));
  const reply = await fetch(`http://127.0.0.2:${port}`, { method: "POST", body: "[]" });
  expect(await reply.text()).toContain("0 subjects.");
});

test("stops when the PORT that was asked for is taken", async () => {
  const PORT = `${await take(0)}`;
  const { code, stderr } = await run(ROOT, ["step", "6", "solution"], { PORT });
  expect([code, stderr]).toEqual([2, expect.stringContaining(`Port ${PORT} is taken.`)]);
});

test("lists the real steps for one that does not exist", async () => {
  const { code, stderr } = await run(ROOT, ["step", "99"]);
  expect(code).toBe(2);
  for (const { number, name } of allSteps())
    expect(stderr).toContain(`${number}  ${name.slice(3)}`);
});

test("ends when npm, which started it, is killed", async () => {
  const root = scratchFolder();
  const args = ["shared/workbook/launch.js", "step", "6", "solution"];
  const standIn = `const { pid } = require("node:child_process").spawn(
    process.execPath, ${JSON.stringify(args)}, { stdio: "inherit" });
    require("node:fs").writeFileSync(process.argv[1], String(pid));`;
  const env = { ...process.env, PORT: "0", HOST: "", npm_lifecycle_event: "step" };
  const npm = spawn(process.execPath, ["-e", standIn, join(root, "pids")], { cwd: ROOT, env });
  // After the verdict it prints nothing, so a broken pipe cannot be what ends it.
  for await (const line of createInterface(npm.stdout)) if (line.startsWith("Step 6:")) break;
  npm.kill("SIGKILL");
  await expectAllEnded(root);
});

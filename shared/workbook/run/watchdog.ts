// A second thread beside the learner's code. It still runs when that code is in an endless loop.
import { rmSync, writeFileSync } from "node:fs";
import { Session } from "node:inspector";
import { join } from "node:path";
import { parentPort, workerData } from "node:worker_threads";
import { processorMs } from "./busy-wait.ts";
import type { Death } from "./subprocess.ts";

/** Processor time, not clock time, so that a busy machine is never a loop. */
const STUCK_CPU_MS = 5000;
/** A program that is silent for this long, and could compute but does not, waits in place. */
const FROZEN_MS = 5000;
const LOOK_EVERY_MS = 200;
const { heartbeat, folder, parent }: { heartbeat: Int32Array; folder: string; parent: number } =
  workerData;
const folders = new Set([folder]);

let lastBeat = 0;
let looks = 0;
let cpuAtBeat = processorMs();

const watching = setInterval(() => {
  if (!isAlive(parent)) leave();
  const beat = Atomics.load(heartbeat, 0);
  if (beat === 0 || beat !== lastBeat || Atomics.load(heartbeat, 1) > 0) {
    [lastBeat, cpuAtBeat, looks] = [beat, processorMs(), 0];
  }
  const cpuMs = processorMs() - cpuAtBeat;
  if (cpuMs > STUCK_CPU_MS) reportLoop();
  else if (++looks % (FROZEN_MS / LOOK_EVERY_MS) === 0 && isIdle(cpuMs)) die("frozen", "");
}, LOOK_EVERY_MS);
parentPort?.on("message", ({ remove }) => (remove ? folders.add(remove) : leave()));

/** On a busy machine a program that computes gets little done. So this tries how much it can get. */
function isIdle(cpuMs: number): boolean {
  const [began, before] = [performance.now(), processorMs()];
  while (performance.now() < began + LOOK_EVERY_MS);
  const spent = processorMs() - before;
  cpuAtBeat += spent;
  const possible = (spent / (performance.now() - began)) * looks * LOOK_EVERY_MS;
  return cpuMs < possible / 20 && Atomics.load(heartbeat, 0) === lastBeat;
}

function isAlive(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch {
    return false;
  }
}

function leave(): void {
  try {
    for (const each of folders) rmSync(each, { recursive: true, force: true });
  } finally {
    process.kill(process.platform === "win32" ? process.pid : -process.pid, "SIGKILL");
  }
}

function die(kind: Death["kind"], stack: string): void {
  const death: Death = { kind, message: "", stack };
  writeFileSync(join(folder, "last-words.json"), JSON.stringify(death));
  process.kill(process.pid, "SIGKILL");
}

function reportLoop(): void {
  clearInterval(watching);
  // Some loops, such as one inside a regular expression, cannot be paused.
  setTimeout(die, 2000, "stuck", "");

  const session = new Session();
  const urls = new Map<string, string>();
  session.connectToMainThread();
  session.on("Debugger.scriptParsed", ({ params }) => urls.set(params.scriptId, params.url));
  session.on("Debugger.paused", ({ params }) => {
    const frames = params.callFrames.map(
      ({ location: { scriptId, lineNumber, columnNumber = 0 } }) =>
        `at ${urls.get(scriptId)}:${lineNumber + 1}:${columnNumber + 1}`,
    );
    die("stuck", frames.join("\n"));
  });
  session.post("Debugger.enable");
  session.post("Debugger.pause");
}

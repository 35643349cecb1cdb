// A second thread beside the learner's code. It still runs when that code is in an endless loop.

import { rmSync, writeFileSync } from "node:fs";
import { Session } from "node:inspector";
import { join } from "node:path";
import { parentPort, workerData } from "node:worker_threads";
import { FROZEN_MS, LOOP_PROCESSOR_MS, PAUSE_LIMIT_MS, WATCHDOG_MS } from "../limits.ts";
import { processorMs } from "./busy-wait.ts";
import type { Exit } from "./subprocess.ts";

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
  if (cpuMs > LOOP_PROCESSOR_MS) reportLoop();
  else if (++looks % (FROZEN_MS / WATCHDOG_MS) === 0 && isIdle(cpuMs)) die("frozen", "");
}, WATCHDOG_MS);
parentPort?.on("message", ({ remove }) => (remove ? folders.add(remove) : leave()));

/** On a busy machine a program that computes gets little done. So this tries how much it can get. */
function isIdle(cpuMs: number): boolean {
  const [began, before] = [performance.now(), processorMs()];
  while (performance.now() < began + WATCHDOG_MS);
  const spent = processorMs() - before;
  cpuAtBeat += spent;
  const possible = (spent / (performance.now() - began)) * looks * WATCHDOG_MS;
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

function die(kind: Exit["kind"], stack: string): void {
  const exit: Exit = { kind, message: "", stack };
  writeFileSync(join(folder, "exit.json"), JSON.stringify(exit));
  process.kill(process.pid, "SIGKILL");
}

function reportLoop(): void {
  clearInterval(watching);
  setTimeout(die, PAUSE_LIMIT_MS, "stuck", "");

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

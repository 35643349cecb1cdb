import { existsSync, readFileSync } from "node:fs";
import { stopAllSubprocesses } from "../../checker/process/subprocess.ts";

const cleanups: (() => Promise<unknown>)[] = [];
let leaving = false;

// Whatever was reading the output, such as `head`, has gone.
process.stdout.on("error", () => leave(141));

/** Registers something to do before the command ends, however it ends. */
export function onLeave(cleanup: () => Promise<unknown>): void {
  // Node gives SIGINT for Ctrl-C on every system. A kill that nobody hears is left to the watchdogs.
  if (cleanups.push(cleanup) > 1) return;
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(signal, () => leave(130));
}

/** Stops every process that the command started, and exits once its output is written. */
export async function leave(code: number): Promise<void> {
  if (leaving) return;
  leaving = true;
  await Promise.allSettled(cleanups.map((cleanup) => cleanup()));
  await stopAllSubprocesses();
  process.stdout.write("", () => process.exit(code));
}

/** Never settles once the command is leaving: work that was cut short has no true result. */
export function unlessLeaving<T>(work: Promise<T>): Promise<T> {
  return work.finally(() => leaving && new Promise(() => {}));
}

/** npm cannot pass on a kill, so a command that runs until it is stopped must notice for itself. */
export function leaveWithNpm(): void {
  const parent = process.ppid;
  // On Linux a shell may stand between us and npm, and it outlives npm.
  const stat = `/proc/${parent}/stat`;
  const shellsParent = (): string | undefined =>
    existsSync(stat) ? /\((?:da|ba)?sh\) . (\d+)/.exec(readFileSync(stat, "utf8"))?.[1] : undefined;
  const npm = shellsParent();
  setInterval(() => {
    try {
      if (process.ppid === parent && process.kill(parent, 0) && shellsParent() === npm) return;
    } catch {
      // The parent has gone.
    }
    void leave(130);
  }, 500).unref();
}

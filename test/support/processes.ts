import { existsSync, readFileSync } from "node:fs";

export function isRunning(pid: number): boolean {
  try {
    // Where nothing collects orphans, as in some containers, an ended process keeps its id.
    const stat = `/proc/${pid}/stat`;
    return process.kill(pid, 0) && !(existsSync(stat) && /\) Z/.test(readFileSync(stat, "utf8")));
  } catch {
    return false;
  }
}

import { execFileSync } from "node:child_process";
import { cpus } from "node:os";
import { setTimeout as sleep } from "node:timers/promises";

export interface Family {
  processes: number;
  mb: number;
  isBusy: boolean;
}

/** A process and all that it has started. Only Linux counts memory that they share once. */
export function familyOf(pid: number | undefined, ps = "ps"): Family {
  const memory = process.platform === "linux" ? "pss" : "rss";
  const table = execFileSync(ps, ["-A", "-o", `pid=,ppid=,${memory}=,stat=`], { encoding: "utf8" });
  const all = table.split("\n").map((line) => line.trim().split(/\s+/));
  const under = (parent: string[]): string[][] => [
    parent,
    ...all.filter(([, ppid]) => ppid === parent[0]).flatMap(under),
  ];
  const ours = all.filter(([id]) => id === `${pid}`).flatMap(under);
  const living = ours.filter(([, , kb]) => Number(kb) > 0);
  return {
    processes: living.length,
    mb: living.reduce((sum, [, , kb]) => sum + Number(kb) / 1024, 0),
    isBusy: living.some(([, , , stat]) => /^[RD]/.test(stat)),
  };
}

/** A person reads the verdict and edits. Meanwhile the next processes start and warm up. */
export async function untilIdle(): Promise<void> {
  const workedMs = (): number => cpus().reduce((sum, { times }) => sum + times.user + times.sys, 0);
  for (let looks = 0; looks < 20; looks++) {
    const before = workedMs();
    await sleep(500);
    if (workedMs() - before < 100) return;
  }
}

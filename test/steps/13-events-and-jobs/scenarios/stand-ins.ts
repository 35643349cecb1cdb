import { inspect } from "node:util";
import { type Job, LEASE_MS } from "../../../../shared/chat/service/job-store.ts";
import { aMoment } from "../../../../shared/checker/scenarios/trials/kit.ts";

export type AddedJob = Pick<Job, "id" | "kind" | "data">;

/** A job as a claim gives it. */
export const claimed = (job: AddedJob, attempts: number): Job => ({
  ...structuredClone(job),
  attempts,
  runAt: Date.now() + LEASE_MS,
  error: attempts > 1 ? "It failed before." : null,
});

/** A value as a failure shows it. */
export const shown = (value: unknown): string =>
  value instanceof Error ? "an Error object" : inspect(value, { breakLength: Infinity });

/** A function that writes in `log` what it is given, and waits or fails as it is told to. */
export const actor =
  (log: string[], name: string, does = "") =>
  (given: unknown): Promise<void> | undefined => {
    log.push(`${name} is called with ${typeof given === "string" ? given : shown(given)}`);
    const broken = does.includes("text") ? `${name} is broken` : new Error(`${name} is broken`);
    const error = does.includes("undefined") ? undefined : broken;
    if (does.startsWith("throws")) throw error;
    if (!does) return undefined;
    return aMoment().then(() => {
      if (does.startsWith("rejects")) throw error;
      log.push(`${name} ends`);
    });
  };

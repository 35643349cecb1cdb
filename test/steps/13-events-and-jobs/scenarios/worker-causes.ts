import type { MistakeId } from "../../../../shared/checker/scenarios/kit.ts";

export const CALLED = "the handler is called with the job";

export const goesOnAfterGivingUp = (log: string[]): boolean =>
  log.includes("giveUp") &&
  log.slice(log.indexOf("giveUp") + 1).some((entry) => entry !== "the handler ends");

/** Why the log of a job whose handler succeeds is not `wanted`. */
export function whyNotFinished(log: string[], wanted: string[], attempts: number): MistakeId {
  if (attempts > 1 && `${log}` === "giveUp") return "attempts-miscounted";
  if (`${log.toSorted()}` === `${wanted.toSorted()}`) return "finished-too-soon";
  return log.includes(CALLED) && log.includes("finish") ? null : "job-not-done";
}

import { whyNoSqlite } from "../../../../shared/chat/service/libsql.ts";
import { Cannot, type Check } from "../../../../shared/checker/scenarios/kit.ts";
import { startTrials } from "../../../../shared/checker/scenarios/trials/trial.ts";
import type { JobTrials } from "./job-trials.ts";

export const startHarness = (check: Check) =>
  startTrials<JobTrials>(check, new URL("job-trials.ts", import.meta.url));

export async function filesLoad(check: Check): Promise<void> {
  const reason = whyNoSqlite();
  if (reason) throw new Cannot(reason);
  await startHarness(check);
}

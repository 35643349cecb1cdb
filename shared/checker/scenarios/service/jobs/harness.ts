import { whyNoSqlite } from "../../../../chat/service/libsql.ts";
import { Cannot, type Check } from "../../kit.ts";
import { startTrials } from "../trial.ts";
import type { JobTrials } from "./job-trials.ts";

export const startHarness = (check: Check) => startTrials<JobTrials>(check, "jobs/job-trials.ts");

export async function filesLoad(check: Check): Promise<void> {
  const reason = whyNoSqlite();
  if (reason) throw new Cannot(reason);
  await startHarness(check);
}

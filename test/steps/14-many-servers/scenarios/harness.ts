import type { Check } from "../../../../shared/checker/scenarios/kit.ts";
import { startTrials } from "../../../../shared/checker/scenarios/trials/trial.ts";
import type { ServerTrials } from "./server-trials.ts";

/** Without an address, it has no database. */
export const startHarness = (check: Check, DATABASE_URL = "") =>
  startTrials<ServerTrials>(check, new URL("server-trials.ts", import.meta.url), { DATABASE_URL });

export const startWithTables = async (check: Check) =>
  startHarness(check, (await check.schema("the pieces")).url);

export async function filesLoad(check: Check): Promise<void> {
  await startHarness(check);
}

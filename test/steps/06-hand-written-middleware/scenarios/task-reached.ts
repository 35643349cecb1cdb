// In step 6, a slip in any task can keep the first request from its reply.
import type { Check } from "../../../../shared/checker/scenarios/kit.ts";
import { BEES } from "../../../../shared/checker/scenarios/middleware/endpoint.ts";

/** The task that a correct request has got stuck in, if its way through Express shows it. */
async function taskReached({ app }: Check): Promise<number | undefined> {
  const seen = await app?.server.observe().catch(() => undefined);
  const trace = seen?.traces.at(-1);
  if (!trace) return undefined;
  const [last, { added }] = [trace.layers.at(-1)?.changed ?? [], trace];
  if (!("req.username" in added)) return trace.body === "unread" ? 1 : 2;
  if (last.includes("req.username") && trace.body === "unread") return 1;
  return added["req.body"] !== BEES || last.includes("req.body") ? 2 : 4;
}

export function inTaskReached(scenario: (check: Check) => Promise<void>) {
  return (check: Check): Promise<void> =>
    scenario(check).catch(async (error) => {
      check.task = await taskReached(check);
      throw error;
    });
}

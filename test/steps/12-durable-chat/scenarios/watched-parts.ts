import { startParts } from "#learner/12-durable-chat/parts.ts";
import {
  aMoment,
  ending,
  expectThat,
  inWords,
  printedDuring,
  trying,
} from "../../../../shared/checker/scenarios/trials/kit.ts";

export interface Plan {
  name: string;
  needs?: string[];
  problems?: string[];
  fails?: "start" | "stop";
  sync?: boolean;
  /** It has no check and no stop. */
  bare?: boolean;
}

export const BROKEN_START = new Error("web is broken");

/** Calls startParts. The parts write in `log` what is done with them. */
export async function attempt(tried: string, plans: Plan[]) {
  trying(tried);
  const log: string[] = [];
  function action({ name, fails, sync }: Plan, verb: string, done: string) {
    function end(): void {
      log.push(fails === verb ? `${name} fails` : `${name} ${done}`);
      if (fails === verb) throw verb === "start" ? BROKEN_START : new Error(`${name} is broken`);
    }
    return () => {
      log.push(`${name} ${verb}s`);
      return sync ? end() : aMoment().then(end);
    };
  }
  const parts = plans.map((plan) => ({
    name: plan.name,
    ...(plan.needs && { needs: [...plan.needs] }),
    start: action(plan, "start", "is up"),
    ...(!plan.bare && {
      check: () => [...(plan.problems ?? [])],
      stop: action(plan, "stop", "is down"),
    }),
  }));
  return { ...(await ending(() => startParts(parts))), started: log.splice(0), log };
}

/** Starts parts that can all start. Then calls stop twice: `together`, or one after the other. */
export async function startAndStop(tried: string, plans: Plan[], together = false) {
  const { result: stop, error, started, log } = await attempt(tried, plans);
  const cause = { "good-parts-refused": started.length === 0 };
  const got = `Started: ${inWords(started)}. It throws "${error}"`;
  expectThat(error === undefined, cause, "that they start, with no error", got);
  const hasStop = typeof stop === "function";
  expectThat(hasStop, "stop-not-returned", "a function", "It returns something else.");

  let [stopped, hasThrown]: [string[], boolean] = [[], false];
  const printed = await printedDuring(async () => {
    const [first] = await Promise.all([ending(stop), together && ending(stop)]);
    [stopped, hasThrown] = [log.splice(0), first.error !== undefined];
  });
  await ending(stop);
  return { started, stopped, hasThrown, printed, again: log };
}

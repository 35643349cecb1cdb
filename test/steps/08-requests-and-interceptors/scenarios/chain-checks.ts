// What must be true of step 8's chain.ts.
import type { Check } from "../../../../shared/checker/scenarios/kit.ts";
import { expectAfter, shownCause } from "../../../../shared/checker/scenarios/trials/causes.ts";
import { expectSeen, soloTrials } from "../../../../shared/checker/scenarios/trials/trial.ts";
import { lostResultCause, onlyCause, orderCause } from "./call-causes.ts";
import type { ChainTrials } from "./chain-trials.ts";

const trial = soloTrials<ChainTrials>(new URL("chain-trials.ts", import.meta.url));
const IN_ORDER = "A before, B before, handler, B after, A after";

export async function runsInOrder(check: Check): Promise<void> {
  const { ran, outcome, empty } = await trial(check, "order", "chain([A, B], handler), one call");
  expectSeen(ran, IN_ORDER, orderCause(ran));
  expectSeen(outcome, 'the call gives "done"', lostResultCause(outcome));
  expectAfter(
    "chain([], handler), one call",
    empty,
    'the call gives "done"',
    lostResultCause(empty),
  );
}

export async function passesOnChangedCall(check: Check): Promise<void> {
  const tried = 'An interceptor changes the method to "changed". The handler returns the method.';
  for (const seen of await trial(check, "change", tried)) {
    const cause = shownCause({ "changed-call-lost": /"first"|got no call/.test(seen) });
    expectSeen(seen, 'the call gives "changed"', cause);
  }
}

export async function canBeStopped(check: Check): Promise<void> {
  const tried = 'The first interceptor returns "stopped", and does not call next.';
  const { ran, outcome, ranAfterNothing } = await trial(check, "stop", tried);
  expectSeen(ran, [], "chain-cannot-stop");
  expectSeen(outcome, 'the call gives "stopped"', "result-lost");
  expectAfter(tried.replace('"stopped"', "nothing"), ranAfterNothing, [], "chain-cannot-stop");
}

export async function keepsCallsApart(check: Check): Promise<void> {
  const tried = "Three calls through one chain([A, B], handler). The first two overlap.";
  const wanted = [1, 2, 3].map((n) => `call ${n}: A, B, handler`);
  expectSeen(await trial(check, "overlap", tried), wanted, "chain-shares-position");
}

export async function givesPromise(check: Check): Promise<void> {
  const [ofChain, ofNext] = await trial(check, "throwing", "Functions that are not async");
  const cases = ["An interceptor", "The handler"].flatMap((who) => [
    [`${who} is not async, and throws.`, 'rejects with the code "forbidden"'],
    [`${who} is not async, and returns "plain".`, 'gives "plain"'],
  ]);
  for (const [giver, seen] of Object.entries({ "the chain": ofChain, "next(call)": ofNext })) {
    for (const [i, [tried, wanted]] of cases.entries()) {
      const cause = shownCause({ "chain-not-async": seen[i].includes("promise") });
      expectAfter(tried, `${giver} ${seen[i]}`, `${giver} ${wanted}`, cause);
    }
  }
}

export async function runsAgainForRetry(check: Check): Promise<void> {
  const tried = "chain([A, B, C], handler), where A calls next twice";
  const once = "B before, C before, handler, C after, B after";
  expectSeen(await trial(check, "retry", tried), `${once}, ${once}`, "retry-skips-interceptors");
}

export async function onlyActsForOneMethod(check: Check): Promise<void> {
  const tried = 'Four calls through only("react", mark), where mark adds ", marked" to a result';
  const marked = 'react gives "done, marked"';
  const wanted = [marked, 'history gives "done"', 'reactions gives "done"', marked];
  const { isSelective, seen } = await trial(check, "only", tried);
  expectSeen(seen, wanted, onlyCause(seen, isSelective));
}

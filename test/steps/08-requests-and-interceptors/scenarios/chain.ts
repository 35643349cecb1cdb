import * as theirs from "#learner/08-requests-and-interceptors/chain.ts";
import type { Call, Handler, Interceptor, Next } from "../../../../shared/chat/calls/call.ts";
import { CallError } from "../../../../shared/chat/calls/call-error.ts";
import {
  expectSeen,
  factory,
  follow,
  followOrThrow,
  pass,
  takeSlip,
  trying,
} from "../../../../shared/checker/scenarios/trials/kit.ts";

const [chain, only] = [factory("chain", theirs.chain), factory("only", theirs.only)];
const callOf = (method: string): Call => ({ method, params: {} });
const done = async () => "done";

/** How one call through a new chain has ended. */
async function through(interceptors: Interceptor[], handler: Handler): Promise<string> {
  const outcome = follow(chain(interceptors, handler)(callOf("first")));
  await pass();
  return `the call ${outcome()}`;
}

/** Interceptors and a handler that write down when they run. */
function recorder() {
  const lines: string[] = [];
  const around = (name: string) => async (call: Call, next: Next) => {
    if (lines.length > 5 && lines.slice(-6).every((line) => line.endsWith("before"))) {
      return lines.push("and so on");
    }
    lines.push(`${name} before`);
    if (typeof next !== "function")
      return lines.push(`the next that ${name} got is not a function`);
    const result = await next(call);
    lines.push(`${name} after`);
    return result;
  };
  const handler = async () => {
    await Promise.resolve();
    lines.push("handler");
    return "done";
  };
  return { around, handler, all: () => lines.join(", ") };
}

export async function runsInOrder(): Promise<void> {
  trying("chain([A, B], handler), one call");
  const { around, handler, all } = recorder();
  const outcome = await through([around("A"), around("B")], handler);
  const ran = all();
  // These two explain any slip that follows from them.
  if (/and so on|not a function/.test(ran)) takeSlip();
  const times = ["A before", "B before", "handler"].map((part) => ran.split(part).length - 1);
  expectSeen(ran, "A before, B before, handler, B after, A after", {
    "next-not-a-function": ran.includes("is not a function"),
    "chain-repeats": times.some((count) => count > 1),
    "chain-skips": times.includes(0),
    "chain-order": ran.indexOf("B before") < ran.indexOf("A before"),
    // An interceptor that is given nothing to wait for ends before the handler does.
    "result-lost": ran.startsWith("A before, B before") && ran.includes("A after"),
  });
  expectSeen(outcome, 'the call gives "done"', { "result-lost": / gives /.test(outcome) });

  trying("chain([], handler), one call");
  const empty = await through([], done);
  expectSeen(empty, 'the call gives "done"', { "result-lost": / gives /.test(empty) });
}

export async function passesOnChangedCall(): Promise<void> {
  trying('An interceptor changes the method to "changed". The handler returns the method.');
  const rename: Interceptor = (call, next) => next({ ...call, method: "changed" });
  const passOn: Interceptor = (call, next) => next(call);
  for (const list of [[rename], [rename, passOn]]) {
    const seen = await through(list, async (call) => call?.method ?? "The handler got no call.");
    const cause = { "changed-call-lost": /"first"|got no call/.test(seen) };
    expectSeen(seen, 'the call gives "changed"', cause);
  }
}

export async function canBeStopped(): Promise<void> {
  const { around, handler, all } = recorder();
  trying('The first interceptor returns "stopped", and does not call next.');
  const outcome = await through([async () => "stopped", around("B")], handler);
  expectSeen(all(), [], "chain-cannot-stop");
  expectSeen(outcome, 'the call gives "stopped"', "result-lost");

  trying("The first interceptor returns nothing, and does not call next.");
  await through([async () => undefined, around("B")], handler);
  expectSeen(all(), [], "chain-cannot-stop");
}

export async function keepsCallsApart(): Promise<void> {
  trying("Three calls through one chain([A, B], handler). The first two overlap.");
  const met: Record<string, string[]> = { 1: [], 2: [], 3: [] };
  const slow = (name: string) => async (call: Call, next: Next) => {
    met[call.method]?.push(name);
    await new Promise((resolve) => setTimeout(resolve, 10));
    return next(call);
  };
  const run = chain([slow("A"), slow("B")], async (call) => met[call.method]?.push("handler"));
  follow(run(callOf("1")));
  follow(run(callOf("2")));
  await pass(100);
  follow(run(callOf("3")));
  await pass(100);
  const seen = [1, 2, 3].map((n) => `call ${n}: ${met[n].join(", ") || "nothing"}`);
  const wanted = [1, 2, 3].map((n) => `call ${n}: A, B, handler`);
  expectSeen(seen, wanted, "chain-shares-position");
}

export async function runsAgainForRetry(): Promise<void> {
  trying("chain([A, B, C], handler), where A calls next twice");
  const { around, handler, all } = recorder();
  async function twice(call: Call, next: Next): Promise<void> {
    await next(call);
    await next(call);
  }
  await through([twice, around("B"), around("C")], handler);
  const once = "B before, C before, handler, C after, B after";
  expectSeen(all(), `${once}, ${once}`, "retry-skips-interceptors");
}

export async function givesPromise(): Promise<void> {
  const ofChain = (interceptors: Interceptor[], handler: Handler) =>
    followOrThrow(() => follow(chain(interceptors, handler)(callOf("any"))));
  /** What `next` gives to an interceptor that stands before these. */
  function ofNext(interceptors: Interceptor[], handler: Handler): () => string {
    let outcome = () => "is never reached";
    const watch: Interceptor = async (call, next) => {
      outcome = followOrThrow(() => follow(next(call)));
    };
    ofChain([watch, ...interceptors], handler);
    return () => outcome();
  }
  function refuse(): never {
    throw new CallError("forbidden", "No.");
  }
  const [REJECTS, plain] = ['rejects with the code "forbidden"', () => "plain"];
  const cases: [string, Interceptor[], Handler, string][] = [
    ["An interceptor is not async, and throws.", [refuse], done, REJECTS],
    ['An interceptor is not async, and returns "plain".', [plain], done, 'gives "plain"'],
    ["The handler is not async, and throws.", [], refuse, REJECTS],
    ['The handler is not async, and returns "plain".', [], plain, 'gives "plain"'],
  ];
  for (const [giver, attempt] of Object.entries({ "the chain": ofChain, "next(call)": ofNext })) {
    for (const [tried, interceptors, handler, wanted] of cases) {
      trying(tried);
      const outcome = attempt(interceptors, handler);
      await pass();
      const cause = { "chain-not-async": outcome().includes("promise") };
      expectSeen(`${giver} ${outcome()}`, `${giver} ${wanted}`, cause);
    }
  }
}

export async function onlyActsForOneMethod(): Promise<void> {
  trying('Four calls through only("react", mark), where mark adds ", marked" to a result');
  const [marked, handled]: string[][] = [[], []];
  async function mark(call: Call, next: Next): Promise<string> {
    marked.push(call?.method);
    return `${await next(call)}, marked`;
  }
  const run = chain([only("react", mark)], async (call) => {
    handled.push(call?.method);
    return call?.method ? "done" : "The handler got no call.";
  });
  const names = ["react", "history", "reactions", "react"];
  const outcomes = names.map((name) => follow(run(callOf(name))));
  await pass();
  const seen = names.map((name, i) => `${name} ${outcomes[i]()}`);
  const react = 'react gives "done, marked"';
  expectSeen(seen, [react, 'history gives "done"', 'reactions gives "done"', react], {
    "only-not-selective": `${marked}` !== "react,react" || handled.length < names.length,
    "result-lost": seen.some((line) => /undefined|react gives "done"/.test(line)),
  });
}

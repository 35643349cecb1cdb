// What step 8's checks do with chain.ts.
import {
  chain as theirChain,
  only as theirOnly,
} from "#learner/08-requests-and-interceptors/chain.ts";
import type { Call, Handler, Interceptor, Next } from "../../../../shared/chat/calls/call.ts";
import { CallError } from "../../../../shared/chat/calls/call-error.ts";
import { pass, steady } from "../../../../shared/checker/scenarios/trials/surroundings.ts";
import {
  factory,
  follow,
  followOrThrow,
  serveTrials,
  takeSlip,
  unawaitedAsSlip,
} from "../../../../shared/checker/scenarios/trials/trial-server.ts";

const [chain, only] = [factory("chain", theirChain), factory("only", theirOnly)];
const callOf = (method: string): Call => ({ method, params: {} });
const passOn: Interceptor = (call, next) => next(call);
const refuse = (): never => {
  throw new CallError("forbidden", "No.");
};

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
  return { lines, around, handler, all: () => lines.join(", ") };
}

const trials = {
  async order() {
    const { around, handler, all } = recorder();
    const outcome = follow(chain([around("A"), around("B")], handler)(callOf("any")));
    await pass();
    // These two explain any slip that follows from them.
    if (/and so on|not a function/.test(all())) takeSlip();
    const seen = { ran: all(), outcome: `the call ${outcome()}`, empty: "is not tried" };
    if (!seen.ran.startsWith("A before, B before")) return seen;
    const empty = follow(chain([], async () => "done")(callOf("any")));
    await pass();
    return { ...seen, empty: `the call ${empty()}` };
  },

  async change() {
    const rename: Interceptor = (call, next) => next({ ...call, method: "changed" });
    const methodOf: Handler = async (call) => call?.method ?? "The handler got no call.";
    const lists = [[rename], [rename, passOn]];
    const outcomes = lists.map((list) => follow(chain(list, methodOf)(callOf("first"))));
    await pass();
    return outcomes.map((outcome) => `the call ${outcome()}`);
  },

  async stop() {
    const { around, handler, all } = recorder();
    const stopWith = (result?: string) =>
      follow(chain([async () => result, around("B")], handler)(callOf("any")));
    const outcome = stopWith("stopped");
    await pass();
    const ran = all();
    stopWith(undefined);
    await pass();
    return { ran, outcome: `the call ${outcome()}`, ranAfterNothing: all() };
  },

  async overlap() {
    const seen: string[] = [];
    const slow = (name: string) => async (call: Call, next: Next) => {
      seen.push(`${name} ${call.method}`);
      await new Promise((resolve) => setTimeout(resolve, 10));
      return next(call);
    };
    const run = chain([slow("A"), slow("B")], async (call) => seen.push(`handler ${call.method}`));
    follow(run(callOf("1")));
    follow(run(callOf("2")));
    await pass(100);
    follow(run(callOf("3")));
    await pass(100);
    return ["1", "2", "3"].map((n) => {
      const met = seen.filter((line) => line.endsWith(n)).map((line) => line.slice(0, -2));
      return `call ${n}: ${met.join(", ") || "nothing"}`;
    });
  },

  async retry() {
    const { around, handler, all } = recorder();
    async function twice(call: Call, next: Next): Promise<void> {
      await next(call);
      await next(call);
    }
    follow(chain([twice, around("B"), around("C")], handler)(callOf("any")));
    await pass();
    return all();
  },

  async throwing() {
    const tryIt = (interceptors: Interceptor[], handler: Handler) =>
      followOrThrow(() => follow(chain(interceptors, handler)(callOf("any"))));
    /** What `next` gives to an interceptor that stands before these. */
    function tryNext(interceptors: Interceptor[], handler: Handler): () => string {
      let outcome = () => "is never reached";
      const watch: Interceptor = async (call, next) => {
        outcome = followOrThrow(() => follow(next(call)));
      };
      tryIt([watch, ...interceptors], handler);
      return () => outcome();
    }
    const [plain, done] = [() => "plain", async () => "done"];
    const outcomes = [tryIt, tryNext].map((attempt) => [
      attempt([refuse], done),
      attempt([plain], done),
      attempt([], refuse),
      attempt([], plain),
    ]);
    await pass();
    return outcomes.map((four) => four.map((outcome) => outcome()));
  },

  async only() {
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
    return {
      isSelective: `${marked}` === "react,react" && handled.length >= names.length,
      seen: names.map((name, i) => `${name} ${outcomes[i]()}`),
    };
  },
};

export type ChainTrials = typeof trials;
serveTrials(trials, steady, unawaitedAsSlip);

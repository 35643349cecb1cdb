// What step 8's checks do with chain.ts.
import { chain, only } from "learner/chain.ts";
import { CallError } from "../../../shared/chat/calls/call-error.ts";
import { inPage, pass, steady } from "./surroundings.ts";
import { follow, followOrThrow, serveTrials } from "./trial-server.ts";

const callOf = (method: string) => ({ method, params: {} });
const passOn = (call, next) => next(call);
const refuse = () => {
  throw new CallError("forbidden", "No.");
};

/** Interceptors and a handler that write down when they run. */
function diary() {
  const lines: string[] = [];
  const around = (name: string) => async (call, next) => {
    lines.push(`${name} before`);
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
    const { around, handler, all } = diary();
    const outcome = follow(chain([around("A"), around("B")], handler)(callOf("any")));
    const empty = follow(chain([], async () => "done")(callOf("any")));
    await pass();
    return { ran: all(), outcome: `the call ${outcome()}`, empty: `the call ${empty()}` };
  },

  async change() {
    const rename = (call, next) => next({ ...call, method: "changed" });
    const outcome = follow(chain([rename, passOn], async (call) => call.method)(callOf("first")));
    await pass();
    return `the call ${outcome()}`;
  },

  async stop() {
    const { around, handler, all } = diary();
    const outcome = follow(chain([async () => "stopped", around("B")], handler)(callOf("any")));
    await pass();
    return { ran: all(), outcome: `the call ${outcome()}` };
  },

  async overlap() {
    const seen: string[] = [];
    const slow = (name: string) => async (call, next) => {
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
    const { around, handler, all } = diary();
    const twice = (call, next) => next(call).then(() => next(call));
    follow(chain([async (call, next) => twice(call, next), around("B")], handler)(callOf("any")));
    await pass();
    return all();
  },

  async throwing() {
    const rescue = (call, next) => next(call).catch(() => "rescued");
    const tryIt = (interceptors, handler) =>
      followOrThrow(() => follow(chain(interceptors, handler)(callOf("any"))));
    const outcomes = {
      "an interceptor throws": tryIt([refuse], async () => "done"),
      "the handler throws, and next(call).catch(…) is around it": tryIt([rescue], refuse),
      "the handler returns a plain value": tryIt([], () => "done"),
    };
    await pass();
    return Object.entries(outcomes).map(([what, outcome]) => `${what}: ${outcome()}`);
  },

  async only() {
    let handled = 0;
    const mark = async (call, next) => `${await next(call)}, marked`;
    const run = chain([only("react", mark)], async () => {
      handled += 1;
      return "done";
    });
    const outcomes = ["react", "history"].map((name) => [name, follow(run(callOf(name)))] as const);
    await pass();
    return { handled, seen: outcomes.map(([name, outcome]) => `${name} ${outcome()}`) };
  },
};

serveTrials(trials, steady, inPage);

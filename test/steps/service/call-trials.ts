// What step 8's checks do with chain.ts and requests.ts.
import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { chain, only } from "learner/chain.ts";
import { createRequests } from "learner/requests.ts";
import { CALL_TIMEOUT_MS } from "../../../shared/chat/calls/call.ts";
import { CallError } from "../../../shared/chat/calls/call-error.ts";
import { clock, endOfTurn, inPage, overPlainHttp, pass, steady } from "./surroundings.ts";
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

/** The learner's requests on a socket that only remembers what it was asked to send. */
function socket() {
  const sent = [];
  const requests = createRequests((request) => void sent.push(structuredClone(request)));
  return {
    sent,
    close: () => requests.close(),
    call: (method = "history") => follow(requests.call(method, { room: "lobby" })),
    reply: (n: number, fields: object) =>
      requests.receive({ jsonrpc: "2.0", id: sent[n]?.id, ...fields }),
  };
}

async function collectGarbage(): Promise<void> {
  await endOfTurn();
  setFlagsFromString("--expose-gc");
  runInNewContext("gc")();
  setFlagsFromString("--no-expose-gc");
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

  async request() {
    const { sent, call, reply } = socket();
    const outcome = call();
    await pass();
    const before = outcome();
    reply(0, { result: "yes" });
    await pass();
    return { sent, outcome: [`before the reply: ${before}`, `after it: ${outcome()}`] };
  },

  async ids() {
    const { sent, call, reply } = socket();
    call();
    call();
    await pass();
    reply(0, { result: "yes" });
    await pass();
    call();
    await pass();
    return sent.map(({ id }) => id);
  },

  async outOfOrder() {
    const { call, reply } = socket();
    const outcomes = [call(), call(), call()];
    await pass();
    for (const n of [1, 2, 0]) reply(n, { result: `reply ${n + 1}` });
    await pass();
    return outcomes.map((outcome, n) => `call ${n + 1} ${outcome()}`);
  },

  async results() {
    const { call, reply } = socket();
    const error = { code: -32602, message: "No." };
    const replies = [{ error }, ...[0, false, "", null].map((result) => ({ result }))];
    const outcomes = replies.map(() => call());
    await pass();
    for (const [n, fields] of replies.entries()) reply(n, fields);
    await pass();
    const [failed, ...empty] = outcomes.map((outcome) => outcome());
    return { failed: `the call ${failed}`, empty };
  },

  async timeout() {
    const { call } = socket();
    const first = call();
    await pass(CALL_TIMEOUT_MS / 2);
    const second = call();
    const states: string[] = [];
    for (const ms of [CALL_TIMEOUT_MS / 2 - 500, 1000, CALL_TIMEOUT_MS / 2]) {
      await pass(ms);
      states.push(`call 1 ${first()}; call 2 ${second()}`);
    }
    return states;
  },

  async late() {
    const { call, reply } = socket();
    call();
    await pass(CALL_TIMEOUT_MS + 500);
    const next = call();
    await pass();
    reply(0, { result: "late" });
    reply(0, { id: null, error: { code: -32700, message: "No." } });
    await pass();
    return `the newer call ${next()}`;
  },

  async close() {
    const [one, other] = [socket(), socket()];
    const [first, second, elsewhere] = [one.call(), one.call(), other.call()];
    await pass();
    one.close();
    await pass();
    const pending = [`call 1 ${first()}`, `call 2 ${second()}`];
    const later = followOrThrow(one.call);
    const laterElsewhere = other.call();
    await pass();
    return { pending, later: `the call ${later()}`, elsewhere: [elsewhere(), laterElsewhere()] };
  },

  async timers() {
    const { call, reply, close } = socket();
    const before = clock.countTimers();
    call();
    call();
    await pass();
    reply(0, { result: "yes" });
    close();
    await pass();
    return `timers still running: ${clock.countTimers() - before}`;
  },

  async memory() {
    const { call, reply, close } = socket();
    const results = [];
    for (let n = 0; n < 20; n++) {
      call();
      await pass();
      results.push(new WeakRef({}));
      reply(n, { result: results[n].deref() });
    }
    await pass(CALL_TIMEOUT_MS + 1000);
    await collectGarbage();
    const kept = results.filter((result) => result.deref()).length;
    close();
    return kept;
  },

  plainHttp: () =>
    overPlainHttp(async () => {
      const { sent, call } = socket();
      const outcome = call();
      await pass();
      return sent.length > 0 ? "the request is sent" : `the call ${outcome()}`;
    }),
};

serveTrials(trials, steady, inPage);

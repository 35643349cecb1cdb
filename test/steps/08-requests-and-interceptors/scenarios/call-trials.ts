// What step 8's checks do with requests.ts.
import { createRequests } from "#learner/08-requests-and-interceptors/requests.ts";
import {
  CALL_TIMEOUT_MS,
  type RpcReply,
  type RpcRequest,
} from "../../../../shared/chat/calls/call.ts";
import type { JsonObject } from "../../../../shared/chat/json.ts";
import {
  clock,
  collectGarbage,
  notingResolvers,
  overPlainHttp,
  pass,
  steady,
} from "../../../../shared/checker/scenarios/trials/surroundings.ts";
import {
  ending,
  follow,
  followOrThrow,
  serveTrials,
  takeSlip,
  unawaitedAsSlip,
  wasDropped,
} from "../../../../shared/checker/scenarios/trials/trial-server.ts";

/** The learner's requests on a socket that only remembers what it was asked to send. */
function socket() {
  const sent: RpcRequest[] = [];
  const requests = createRequests((request) => void sent.push(structuredClone(request)));
  return {
    sent,
    close: () => requests.close(),
    requests,
    call: (method = "history", params: JsonObject = { room: "lobby" }) =>
      follow(requests.call(method, params)),
    reply: (n: number, fields: Partial<RpcReply>) =>
      requests.receive({ jsonrpc: "2.0", id: sent[n]?.id, ...fields }),
  };
}

/** What `call` gives if `send` throws under it. What becomes of the error later is left open. */
async function callWithBrokenSend(): Promise<string> {
  const earlier = takeSlip();
  if (earlier) throw earlier;
  let isBroken = true;
  const requests = createRequests(() => {
    if (isBroken) throw new Error("The socket is broken.");
  });
  const given = followOrThrow(() => follow(requests.call("history", {})))();
  isBroken = false;
  await pass();
  takeSlip();
  return given;
}

const trials = {
  async request() {
    const { sent, call } = socket();
    const outcome = call();
    await pass();
    const before = outcome();
    call("react", { id: "7" });
    await pass();
    return { sent, before, ifSendThrows: await callWithBrokenSend() };
  },

  async result() {
    const { call, reply } = socket();
    const outcome = call();
    await pass();
    reply(0, { result: "yes" });
    await pass();
    return outcome();
  },

  async ids() {
    const { sent, call, reply } = socket();
    // An error in `receive` belongs to the next task, whose checks tell of it.
    const answer = (n: number) => ending(() => reply(n, { result: "yes" })).catch(() => {});
    call();
    call();
    await pass();
    await answer(0);
    await pass();
    call();
    await pass();
    for (const n of [1, 2]) await answer(n);
    await pass();
    call();
    await pass();
    return sent.map(({ id }) => `${id}`);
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
    const replies = [{ error }, ...["yes", 0, false, "", null].map((result) => ({ result }))];
    const outcomes = replies.map(() => call());
    await pass();
    for (const [n, fields] of replies.entries()) reply(n, fields);
    await pass();
    const [failed, next, ...empty] = outcomes.map((outcome) => outcome());
    return { failed: `the call ${failed}`, next: `the other call ${next}`, empty };
  },

  async stray() {
    const { call, reply } = socket();
    const outcome = call();
    await pass();
    reply(0, { id: "unknown", result: "stray" });
    reply(0, { id: null, error: { code: -32700, message: "No." } });
    await pass();
    const meanwhile = `the call ${outcome()}`;
    for (const result of ["yes", "again"]) reply(0, { result });
    await pass();
    return { meanwhile, atLast: `the call ${outcome()}` };
  },

  async timeout() {
    const { call } = socket();
    // A call's time counts from the call, and not from when its socket opened.
    await pass(3000);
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
    const { sent, call, reply } = socket();
    call();
    await pass(CALL_TIMEOUT_MS + 500);
    const next = call();
    await pass();
    reply(0, { result: "late" });
    await pass();
    const meanwhile = `the newer call ${next()}`;
    reply(1, { result: "yes" });
    await pass();
    return { meanwhile, atLast: `the newer call ${next()}`, isSameId: sent[0]?.id === sent[1]?.id };
  },

  async neighbour() {
    const { call, reply } = socket();
    call();
    await pass(CALL_TIMEOUT_MS / 2);
    const second = call();
    await pass(CALL_TIMEOUT_MS / 2 + 500);
    const third = call();
    await pass();
    reply(1, { result: "yes" });
    await pass();
    const answered = `call 2 ${second()}`;
    await pass(CALL_TIMEOUT_MS + 500);
    return { answered, unanswered: `call 3 ${third()}` };
  },

  async close() {
    const [one, other] = [socket(), socket()];
    const [waiting, elsewhere] = [[one.call(), one.call(), one.call()], other.call()];
    await pass();
    one.close();
    await pass();
    const pending = waiting.map((outcome, n) => `call ${n + 1} ${outcome()}`);
    const later = [followOrThrow(one.call), followOrThrow(one.call)];
    const laterElsewhere = other.call();
    await pass();
    return {
      isDropped: wasDropped(later[0]()),
      pending,
      later: later.map((outcome, n) => `later call ${n + 1} ${outcome()}`),
      elsewhere: [elsewhere(), laterElsewhere()],
    };
  },

  async timers() {
    const { call, reply, close } = socket();
    const endings = {
      "a result": () => reply(0, { result: "yes" }),
      "an error": () => reply(1, { error: { code: 404, message: "No." } }),
      close,
      "a call on the closed socket": () => {},
    };
    const before = clock.countTimers();
    for (const [ending, end] of Object.entries(endings)) {
      call();
      await pass();
      end();
      await pass();
      const left = clock.countTimers() - before;
      if (left > 0) return `timers still running after ${ending}: ${left}`;
    }
    return "no timer is still running";
  },

  async memory() {
    const { requests, reply, close } = socket();
    const ends: Record<string, WeakRef<object>[]> = { result: [], error: [], timeout: [] };
    const ways = Object.keys(ends).flatMap((way) => Array<string>(10).fill(way));
    const resolvers: WeakRef<object>[][] = [];
    for (const [n, way] of ways.entries()) {
      const note = (end: unknown) => void ends[way].push(new WeakRef(Object(end)));
      const [call, made] = notingResolvers(() => requests.call("history", {}));
      resolvers.push(made);
      Promise.resolve(call).then(note, note);
      await pass();
      if (way === "result") reply(n, { result: {} });
      if (way === "error") reply(n, { error: { code: 404, message: "No." } });
    }
    await pass(CALL_TIMEOUT_MS + 1000);
    await collectGarbage();
    const held = ways.filter((_, n) => resolvers[n].some((ref) => ref.deref()));
    // A Set, since one error may serve many calls.
    const kept = Object.entries(ends).filter(
      ([way, refs]) =>
        new Set(refs.map((ref) => ref.deref())).size > 5 ||
        held.filter((each) => each === way).length > 5,
    );
    close();
    return kept.map(([way]) => way);
  },

  plainHttp: () =>
    overPlainHttp(async () => {
      const { sent, call } = socket();
      const outcome = call();
      await pass();
      return sent.length > 0 ? "the request is sent" : `the call ${outcome()}`;
    }),
};

export type CallTrials = typeof trials;
serveTrials(trials, steady, unawaitedAsSlip);

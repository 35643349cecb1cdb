// What step 8's checks do with requests.ts.
import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { createRequests } from "learner/requests.ts";
import { CALL_TIMEOUT_MS } from "../../../shared/chat/calls/call.ts";
import { clock, endOfTurn, inPage, overPlainHttp, pass, steady } from "./surroundings.ts";
import { follow, followOrThrow, serveTrials } from "./trial-server.ts";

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

  async neighbour() {
    const { call, reply } = socket();
    call();
    await pass(CALL_TIMEOUT_MS / 2);
    const second = call();
    await pass(CALL_TIMEOUT_MS / 2 + 500);
    reply(1, { result: "yes" });
    await pass();
    return `call 2 ${second()}`;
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

import { describe, expect, test } from "vitest";
import {
  blame,
  checkStep,
  hasNoTypeErrors,
  openSocket,
  orElse,
  start,
  startsAndListens,
} from "../kit/index.ts";
import { expectOnce, open, postBody, WEBSOCKET } from "./chat/people.ts";
import { expectSeen, soloTrials } from "./service/trial.ts";

checkStep(import.meta.filename, { pages: true });

const chainTrial = soloTrials("chain-trials.ts", ["chain.ts"]);
const trial = soloTrials("call-trials.ts", ["requests.ts"]);
const [CLOSED, TIMEOUT] = ["closed", "timeout"].map((code) => `rejects with the code "${code}"`);

/** A call that ended at the right time, but in the wrong way, has a mistake of its own. */
function expectRejections(seen: string | string[], wanted: string | string[], mistake: string) {
  if (/rejects with (?!the code)/.test(String(seen))) expectSeen(seen, wanted, "not-a-call-error");
  if (/gives no promise/.test(String(seen))) expectSeen(seen, wanted, "throws-not-rejects");
  expectSeen(seen, wanted, mistake);
}

describe("basics", () => {
  test("runs the interceptors in order, around the handler", async () => {
    const { ran, outcome, empty } = await chainTrial(
      "order",
      "A call through chain([A, B], handler)",
    );
    const inOrder = "A before, B before, handler, B after, A after";
    const parts = ["A before", "B before", "handler"];
    let mistake = parts.every((part) => ran.includes(part)) ? "chain-order" : "chain-skips";
    if (ran.startsWith("A before, B before") && ran.endsWith("handler")) mistake = "result-lost";
    expectSeen(ran, inOrder, mistake);
    expectSeen(outcome, 'the call gives "done"', "result-lost");
    expectSeen(empty, 'the call gives "done"', "result-lost");
  });

  test("passes on the call that an interceptor gives to next", async () => {
    const tried = 'An interceptor changes the method to "changed". The handler returns the method.';
    expectSeen(await chainTrial("change", tried), 'the call gives "changed"', "changed-call-lost");
  });

  test("lets an interceptor stop a call", async () => {
    const tried = 'The first interceptor returns "stopped", and does not call next.';
    const { ran, outcome } = await chainTrial("stop", tried);
    expectSeen(ran, [], "chain-cannot-stop");
    expectSeen(outcome, 'the call gives "stopped"', "result-lost");
  });

  test("takes each call through the whole chain", async () => {
    const tried = "Three calls through one chain([A, B], handler). The first two overlap.";
    const wanted = [1, 2, 3].map((n) => `call ${n}: A, B, handler`);
    expectSeen(await chainTrial("overlap", tried), wanted, "chain-shares-position");
  });

  test("always gives a promise", async () => {
    const wanted = [
      'an interceptor throws: rejects with the code "forbidden"',
      'the handler throws, and next(call).catch(…) is around it: gives "rescued"',
      'the handler returns a plain value: gives "done"',
    ];
    const tried = "Interceptors and handlers that are not async functions";
    expectSeen(await chainTrial("throwing", tried), wanted, "chain-not-async");
  });

  test("runs the rest of the chain again for a retry", async () => {
    const tried = "chain([A, B], handler), where A calls next twice";
    const once = "B before, handler, B after";
    expectSeen(await chainTrial("retry", tried), `${once}, ${once}`, "retry-skips-interceptors");
  });

  test("only() acts for one method", async () => {
    const tried = 'Two calls through only("react", mark), where mark adds ", marked" to a result';
    const wanted = ['react gives "done, marked"', 'history gives "done"'];
    const { handled, seen } = await chainTrial("only", tried);
    const isLost = handled === 2 && seen.some((line) => line.endsWith("gives undefined"));
    expectSeen(seen, wanted, isLost ? "result-lost" : "only-not-selective");
  });

  test("sends a request, and gives its reply's result", async () => {
    const tried = 'call("history", { room: "lobby" }), and then a reply with the result "yes"';
    const { sent, outcome } = await trial("request", tried);
    const id = ["number", "string"].includes(typeof sent[0]?.id) ? sent[0].id : 1;
    const request = { jsonrpc: "2.0", id, method: "history", params: { room: "lobby" } };
    const got = sent.map((each) => JSON.stringify(each)).join("\n") || "Nothing was sent.";
    expect(sent, blame("request-malformed", JSON.stringify(request), got)).toEqual([request]);
    expectSeen(outcome, ["before the reply: still waits", 'after it: gives "yes"'], "reply-unused");
  });
});

test("gives each request an id of its own", async () => {
  const ids = await trial("ids", "Two calls at once, a reply to the first, and a third call");
  expect(new Set(ids).size, blame("id-reused", "three different ids", ids.join(", "))).toBe(3);
});

test("copes with replies that come out of order", async () => {
  const seen = await trial("outOfOrder", "Three calls. The replies come in the order 2, 3, 1.");
  const wanted = [1, 2, 3].map((n) => `call ${n} gives "reply ${n}"`);
  expectSeen(seen, wanted, "replies-by-order");
});

test("rejects for an error, and for nothing else", async () => {
  const tried = 'A reply with the error -32602, and replies with the results 0, false, "" and null';
  const { failed, empty } = await trial("results", tried);
  expectSeen(failed, 'the call rejects with the code "invalid-params"', "error-not-rejected");
  expectSeen(empty, ["gives 0", "gives false", 'gives ""', "gives null"], "falsy-result");
});

test("gives each call ten seconds", async () => {
  const tried = "Calls at 0 and 5 seconds, with no replies. A look at 9.5, 10.5 and 15.5 seconds.";
  const wanted = [
    "call 1 still waits; call 2 still waits",
    `call 1 ${TIMEOUT}; call 2 still waits`,
    `call 1 ${TIMEOUT}; call 2 ${TIMEOUT}`,
  ];
  expectRejections(await trial("timeout", tried), wanted, "call-never-times-out");
});

test("ends only the call whose time is up", async () => {
  const tried = "Calls at 0 and 5 seconds. The first times out. Then the second one's reply comes.";
  expectSeen(await trial("neighbour", tried), 'call 2 gives "yes"', "timeout-drops-another");
});

test("ignores a reply that nobody is waiting for", async () => {
  const tried = "A call times out, and a newer one is made. Then the first one's reply comes.";
  const seen = await trial("late", tried, "late-reply-throws");
  expectSeen(seen, "the newer call still waits", "id-reused");
});

test("rejects a closed socket's calls, and no others", async () => {
  const tried = "Calls are waiting on two sockets. One closes. Then each gets one more call.";
  const { pending, later, elsewhere } = await trial("close", tried);
  const otherSocket = (state: string) => `a call on the other socket ${state}`;
  const waiting = ["still waits", "still waits"];
  expectSeen(elsewhere.map(otherSocket), waiting.map(otherSocket), "sockets-share-calls");
  expectRejections(pending, [`call 1 ${CLOSED}`, `call 2 ${CLOSED}`], "pending-after-close");
  expectRejections(later, `the call ${CLOSED}`, "call-after-close");
});

test("starts and listens", () => startsAndListens());

test("refuses a blank message by HTTP and by JSON-RPC alike", async () => {
  const app = await start();
  const params = { user: "Ana", message: " " };
  const { status } = await postBody(app, "/message", JSON.stringify(params));
  expect(status, blame(null, "status 400")).toBe(400);

  const socket = await openSocket(app, "Ana");
  await socket.send(JSON.stringify({ jsonrpc: "2.0", id: 7, method: "send-message", params }));
  const reply = socket.received().at(-1);
  expect(reply, blame(null, "a reply with the error -32602", reply)).toContain("-32602");
});

test("lets the server call the page", async () => {
  const app = await start();
  const socket = await openSocket(app, "Ana");
  const last = () => JSON.parse(socket.received().at(-1) ?? "{}");
  await socket.send('{"jsonrpc": "2.0", "id": "mine", "method": "round-trip"}');
  expect(last().method, blame(null, 'a call of "ping"', JSON.stringify(last()))).toBe("ping");

  await socket.send(JSON.stringify({ jsonrpc: "2.0", id: last().id, result: "pong" }));
  const answered = blame(null, "the result of round-trip", JSON.stringify(last()));
  expect(last(), answered).toEqual({ jsonrpc: "2.0", id: "mine", result: 0 });
});

test("shows a message that is sent, and the reason for one that is refused", async () => {
  const app = await start();
  const ana = await open(app, "Ana", WEBSOCKET);
  await ana.send("Hello there");
  await expectOnce(ana, "Hello there", "message-not-shown");

  await ana.send("Hello again", "A name that is far too long for anybody to read");
  const shown = await ana.text();
  expect(shown, blame(null, "the server's reason", shown)).toContain("at most 40 characters");
});

describe("advice", () => {
  test("stops the timer of a call that has ended", async () => {
    orElse("the timer of a call that has ended still runs");
    const tried = "Two calls. One gets its reply, and then the socket closes.";
    expectSeen(await trial("timers", tried), "timers still running: 0", "timer-left-running");
  });

  test("forgets a call that has ended", async () => {
    orElse("a call that has ended stays in memory");
    const kept = await trial("memory", "20 calls get their replies. 11 seconds pass.");
    const got = `${kept} of the 20 results are still in memory.`;
    expect(kept, blame("ended-call-kept", "that the results are let go", got)).toBeLessThan(10);
  });

  test("works at a plain http:// address", async () => {
    orElse("it breaks at a plain http:// address");
    const seen = await trial("plainHttp", "A call, in a page that has no crypto.randomUUID");
    expectSeen(seen, "the request is sent", "needs-https");
  });

  test("has no type errors", hasNoTypeErrors);
});

import { describe, expect, test } from "vitest";
import {
  expectOnce,
  open,
  postBody,
  WEBSOCKET,
} from "../../shared/checker/scenarios/chat/people.ts";
import {
  blame,
  checkStep,
  hasNoTypeErrors,
  openSocket,
  orElse,
  start,
  startsAndListens,
} from "../../shared/checker/scenarios/kit.ts";
import {
  endingCause,
  IN_ORDER,
  orderCause,
  timeoutCause,
} from "../../shared/checker/scenarios/service/call-causes.ts";
import { expectAfter, shownCause } from "../../shared/checker/scenarios/service/causes.ts";
import { expectSeen, soloTrials } from "../../shared/checker/scenarios/service/trial.ts";

checkStep(import.meta.filename, { pages: true });

const chainTrial = soloTrials("chain-trials.ts", ["chain.ts"]);
const trial = soloTrials("call-trials.ts", ["requests.ts"]);
const [CLOSED, TIMEOUT] = ["closed", "timeout"].map((code) => `rejects with the code "${code}"`);

const asJson = (value: unknown): string => JSON.stringify(value);
const ifLost = (seen: string) => shownCause({ "result-lost": / gives /.test(seen) });

describe("basics", () => {
  test("runs the interceptors in order, around the handler", async () => {
    const { ran, outcome, empty } = await chainTrial("order", "chain([A, B], handler), one call");
    expectSeen(ran, IN_ORDER, orderCause(ran));
    expectSeen(outcome, 'the call gives "done"', ifLost(outcome));
    expectAfter("chain([], handler), one call", empty, 'the call gives "done"', ifLost(empty));
  });

  test("passes on the call that an interceptor gives to next", async () => {
    const tried = 'An interceptor changes the method to "changed". The handler returns the method.';
    for (const seen of await chainTrial("change", tried)) {
      const cause = shownCause({ "changed-call-lost": /"first"|got no call/.test(seen) });
      expectSeen(seen, 'the call gives "changed"', cause);
    }
  });

  test("lets an interceptor stop a call", async () => {
    const tried = 'The first interceptor returns "stopped", and does not call next.';
    const { ran, outcome, ranAfterNothing } = await chainTrial("stop", tried);
    expectSeen(ran, [], "chain-cannot-stop");
    expectSeen(outcome, 'the call gives "stopped"', "result-lost");
    expectAfter(tried.replace('"stopped"', "nothing"), ranAfterNothing, [], "chain-cannot-stop");
  });

  test("takes each call through the whole chain", async () => {
    const tried = "Three calls through one chain([A, B], handler). The first two overlap.";
    const wanted = [1, 2, 3].map((n) => `call ${n}: A, B, handler`);
    expectSeen(await chainTrial("overlap", tried), wanted, "chain-shares-position");
  });

  test("always gives a promise", async () => {
    const [ofChain, ofNext] = await chainTrial("throwing", "Functions that are not async");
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
  });

  test("runs the rest of the chain again for a retry", async () => {
    const tried = "chain([A, B, C], handler), where A calls next twice";
    const once = "B before, C before, handler, C after, B after";
    expectSeen(await chainTrial("retry", tried), `${once}, ${once}`, "retry-skips-interceptors");
  });

  test("only() acts for one method", async () => {
    const tried = 'Four calls through only("react", mark), where mark adds ", marked" to a result';
    const marked = 'react gives "done, marked"';
    const wanted = [marked, 'history gives "done"', 'reactions gives "done"', marked];
    const { isSelective, seen } = await chainTrial("only", tried);
    const isLost = seen.some((line) => /undefined|react gives "done"/.test(line));
    const cause = shownCause({ "only-not-selective": !isSelective, "result-lost": isLost });
    expectSeen(seen, wanted, cause);
  });

  test("sends a request, and gives its reply's result", async () => {
    const tried = 'call("history", { room: "lobby" }), and then a reply with the result "yes"';
    const { sent, before, after, ifSendThrows } = await trial("request", tried);
    const tooSoon = shownCause({
      "call-gives-no-promise": /not a promise|gives undefined/.test(before),
      "timeout-too-soon": before === TIMEOUT,
      "request-malformed": sent.length === 0 && before !== CLOSED,
      "reply-unused": before.startsWith("gives"),
    });
    const waits = `${sent.length > 0 ? "A request" : "Nothing"} is sent, and the call ${before}.`;
    expectSeen(waits, "A request is sent, and the call still waits.", tooSoon);

    const ids = [0, 1].map((n) => (/number|string/.test(typeof sent[n]?.id) ? sent[n].id : n + 1));
    const requests = [
      { jsonrpc: "2.0", id: ids[0], method: "history", params: { room: "lobby" } },
      { jsonrpc: "2.0", id: ids[1], method: "react", params: { id: "7" } },
    ];
    const [expected, got] = [requests, sent].map((all) => all.map(asJson).join("\n"));
    const two = 'call("history", { room: "lobby" }), and later call("react", { id: "7" })';
    const mistake = sent.length > 1 ? "request-malformed" : null;
    expect(sent, blame({ mistake, tried: two, expected, got })).toEqual(requests);
    const unused = shownCause({ "reply-unused": !after.startsWith("rejects") });
    expectSeen(`the call ${after}`, 'the call gives "yes"', unused);

    const given = ifSendThrows.includes("promise") ? ifSendThrows : "gives a promise";
    const broken = "call(), with a send that throws";
    expectAfter(broken, `call ${given}`, "call gives a promise", endingCause(given, "", {}));
  });
});

test("gives each request an id of its own", async () => {
  const ids = await trial(
    "ids",
    "Calls 1 and 2, a reply to 1, call 3, replies to both, and call 4",
  );
  const cause = shownCause({ "id-reused": new Set(ids).size < ids.length });
  expect(new Set(ids).size, blame(cause, "four different ids", ids.join(", "))).toBe(4);
});

test("copes with replies that come out of order", async () => {
  const seen = await trial("outOfOrder", "Three calls. The replies come in the order 2, 3, 1.");
  const wanted = [1, 2, 3].map((n) => `call ${n} gives "reply ${n}"`);
  const isMixedUp = seen.some((line, i) => line.includes('"reply') && line !== wanted[i]);
  expectSeen(seen, wanted, shownCause({ "replies-by-order": isMixedUp }));
});

test("rejects for an error, and for nothing else", async () => {
  const tried = 'A reply with the error -32602, and replies with the results 0, false, "" and null';
  const { failed, next, empty } = await trial("results", tried);
  expectSeen(failed, 'the call rejects with the code "invalid-params"', "error-not-rejected");
  const both = 'Two calls. One gets an error, and then the other gets the result "yes".';
  expectAfter(both, next, 'the other call gives "yes"', null);
  expectSeen(empty, ["gives 0", "gives false", 'gives ""', "gives null"], "falsy-result");
});

test("gives each call ten seconds", async () => {
  const tried = "Calls at 0 and 5 seconds, with no replies. A look at 9.5, 10.5 and 15.5 seconds.";
  const wanted = [
    "call 1 still waits; call 2 still waits",
    `call 1 ${TIMEOUT}; call 2 still waits`,
    `call 1 ${TIMEOUT}; call 2 ${TIMEOUT}`,
  ];
  const seen = await trial("timeout", tried);
  expectSeen(seen, wanted, timeoutCause(seen));
});

test("ends only the call whose time is up", async () => {
  const tried = "Calls at 0 and 5 seconds. The first times out. Then the second one's reply comes.";
  const { answered, unanswered } = await trial("neighbour", tried);
  const cause = shownCause({ "timeout-drops-another": answered.endsWith("still waits") });
  expectSeen(answered, 'call 2 gives "yes"', cause);
  const later = "Calls 2 and 3 are waiting. Call 2 gets its reply. Then 10.5 seconds pass.";
  const never = shownCause({ "call-never-times-out": unanswered.endsWith("still waits") });
  expectAfter(later, unanswered, `call 3 ${TIMEOUT}`, never);
});

test("ignores a reply that nobody is waiting for", async () => {
  const tried = "A call times out, and a newer one is made. Then come replies for no waiting call.";
  const { meanwhile, atLast, isSameId } = await trial("late", tried, "late-reply-throws");
  const cause = shownCause({ "id-reused": isSameId, "replies-by-order": /late/.test(meanwhile) });
  expectSeen(meanwhile, "the newer call still waits", cause);
  expectAfter(`${tried} Then its own comes.`, atLast, 'the newer call gives "yes"', null);
});

test("rejects a closed socket's calls, and no others", async () => {
  const tried = "Calls are waiting on two sockets. One closes. Then each gets more calls.";
  const { pending, later, elsewhere, isDropped } = await trial("close", tried);
  const otherSocket = (state: string) => `a call on the other socket ${state}`;
  const waiting = ["still waits", "still waits"];
  expectSeen(elsewhere.map(otherSocket), waiting.map(otherSocket), "sockets-share-calls");
  const each = {
    "pending-after-close": pending,
    [isDropped ? "rejection-not-returned" : "call-after-close"]: later,
  };
  for (const [mistake, seen] of Object.entries(each)) {
    const wanted = seen.map((line) => line.replace(/(?<=call \d ).*/s, CLOSED));
    expectSeen(seen, wanted, endingCause(seen, "closed", { [mistake]: /waits/.test(`${seen}`) }));
  }
});

test("starts and listens", () => startsAndListens());

test("refuses a blank message by HTTP and by JSON-RPC alike", async () => {
  const app = await start();
  const params = { user: "Ana", message: " " };
  const { status } = await postBody(app, "/message", JSON.stringify(params));
  expect(status, blame(null, "status 400")).toBe(400);

  const socket = await openSocket(app, "Ana");
  await socket.send(JSON.stringify({ jsonrpc: "2.0", id: 7, method: "send-message", params }));
  const reply = socket.received().at(-1) ?? "No reply came.";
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
  await expectOnce(ana, "Hello there", null);

  await ana.send("Hello again", "A name that is far too long for anybody to read");
  const shown = await ana.text();
  expect(shown, blame(null, "the server's reason", shown)).toContain("at most 40 characters");
});

describe("advice", () => {
  test("stops the timer of a call that has ended", async () => {
    orElse("the timer of a call that has ended still runs");
    const tried = "Calls end with a result, with an error, and by close. Then one more is made.";
    expectSeen(await trial("timers", tried), "no timer is still running", "timer-left-running");
  });

  test("forgets a call that has ended", async () => {
    orElse("a call that has ended stays in memory");
    const ways = await trial(
      "memory",
      "Ten calls get a result, ten get an error, and ten time out.",
    );
    const got = `Still in memory: each ${ways.join(", each ")}.`;
    expect(ways, blame("ended-call-kept", "that all are let go", got)).toEqual([]);
  });

  test("works at a plain http:// address", async () => {
    orElse("it breaks at a plain http:// address");
    const seen = await trial("plainHttp", "A call, in a page that has no crypto.randomUUID");
    expectSeen(seen, "the request is sent", "needs-https");
  });

  test("has no type errors", hasNoTypeErrors);
});

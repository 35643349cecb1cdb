// What must be true of step 8's requests.ts.
import { blame, type Check, expect } from "../../../../shared/checker/scenarios/kit.ts";
import { expectAfter, shownCause } from "../../../../shared/checker/scenarios/trials/causes.ts";
import { expectSeen, soloTrials } from "../../../../shared/checker/scenarios/trials/trial.ts";
import { CLOSED, endingCause, TIMEOUT, timeoutCause, unansweredCause } from "./call-causes.ts";
import type { CallTrials } from "./call-trials.ts";

const trial = soloTrials<CallTrials>(new URL("call-trials.ts", import.meta.url));

export async function sendAndWait(check: Check): Promise<void> {
  const tried = 'call("history", { room: "lobby" }), with no reply yet';
  const { sent, before, ifSendThrows } = await trial(check, "request", tried);
  const tooSoon = unansweredCause(before, sent.length > 0);
  const waits = `${sent.length > 0 ? "A request" : "Nothing"} is sent, and the call ${before}.`;
  expectSeen(waits, "A request is sent, and the call still waits.", tooSoon);

  const ids = [0, 1].map((n) => (/number|string/.test(typeof sent[n]?.id) ? sent[n].id : n + 1));
  const requests = [
    { jsonrpc: "2.0", id: ids[0], method: "history", params: { room: "lobby" } },
    { jsonrpc: "2.0", id: ids[1], method: "react", params: { id: "7" } },
  ];
  const [expected, got] = [requests, sent].map((all) =>
    all.map((each) => JSON.stringify(each)).join("\n"),
  );
  const two = 'call("history", { room: "lobby" }), and later call("react", { id: "7" })';
  const mistake = sent.length > 1 ? "request-malformed" : null;
  expect(sent, { mistake, tried: two, expected, got }).toEqual(requests);

  const given = ifSendThrows.includes("promise") ? ifSendThrows : "gives a promise";
  const broken = "call(), with a send that throws";
  expectAfter(broken, `call ${given}`, "call gives a promise", endingCause(given, "", {}));
}

export async function haveOwnIds(check: Check): Promise<void> {
  const ids = await trial(
    check,
    "ids",
    "Calls 1 and 2, a reply to 1, call 3, replies to both, and call 4",
  );
  const cause = shownCause({ "id-reused": new Set(ids).size < ids.length });
  expect(new Set(ids).size, blame(cause, "four different ids", ids.join(", "))).toBe(4);
}

export async function giveResult(check: Check): Promise<void> {
  const tried = 'call("history", { room: "lobby" }), and then a reply with the result "yes"';
  const after = await trial(check, "result", tried);
  const unused = shownCause({ "reply-unused": !after.startsWith("rejects") });
  expectSeen(`the call ${after}`, 'the call gives "yes"', unused);
}

export async function takeRepliesInAnyOrder(check: Check): Promise<void> {
  const seen = await trial(
    check,
    "outOfOrder",
    "Three calls. The replies come in the order 2, 3, 1.",
  );
  const wanted = [1, 2, 3].map((n) => `call ${n} gives "reply ${n}"`);
  const isMixedUp = seen.some((line, i) => line.includes('"reply') && line !== wanted[i]);
  expectSeen(seen, wanted, shownCause({ "replies-by-order": isMixedUp }));
}

export async function rejectOnlyForErrors(check: Check): Promise<void> {
  const tried = 'A reply with the error -32602, and replies with the results 0, false, "" and null';
  const { failed, next, empty } = await trial(check, "results", tried);
  expectSeen(failed, 'the call rejects with the code "invalid-params"', "error-not-rejected");
  const both = 'Two calls. One gets an error, and then the other gets the result "yes".';
  expectAfter(both, next, 'the other call gives "yes"', null);
  expectSeen(empty, ["gives 0", "gives false", 'gives ""', "gives null"], "falsy-result");
}

export async function ignoreStrayReplies(check: Check): Promise<void> {
  const tried = "A call is waiting. Then come two replies with ids that no call has.";
  const { meanwhile, atLast } = await trial(check, "stray", tried, "late-reply-throws");
  const cause = shownCause({ "replies-by-order": /stray/.test(meanwhile) });
  expectSeen(meanwhile, "the call still waits", cause);
  expectAfter(`${tried} Then its own comes, twice.`, atLast, 'the call gives "yes"', null);
}

export async function timeOut(check: Check): Promise<void> {
  const tried = "Calls at 0 and 5 seconds, with no replies. A look at 9.5, 10.5 and 15.5 seconds.";
  const wanted = [
    "call 1 still waits; call 2 still waits",
    `call 1 ${TIMEOUT}; call 2 still waits`,
    `call 1 ${TIMEOUT}; call 2 ${TIMEOUT}`,
  ];
  const seen = await trial(check, "timeout", tried);
  expectSeen(seen, wanted, timeoutCause(seen));
}

export async function timeOutOneByOne(check: Check): Promise<void> {
  const tried = "Calls at 0 and 5 seconds. The first times out. Then the second one's reply comes.";
  const { answered, unanswered } = await trial(check, "neighbour", tried);
  const cause = shownCause({ "timeout-drops-another": answered.endsWith("still waits") });
  expectSeen(answered, 'call 2 gives "yes"', cause);
  const later = "Calls 2 and 3 are waiting. Call 2 gets its reply. Then 10.5 seconds pass.";
  const never = shownCause({ "call-never-times-out": unanswered.endsWith("still waits") });
  expectAfter(later, unanswered, `call 3 ${TIMEOUT}`, never);
}

export async function ignoreLateReplies(check: Check): Promise<void> {
  const tried = "A call times out, and a newer one is made. Then the first one's reply comes.";
  const { meanwhile, atLast, isSameId } = await trial(check, "late", tried, "late-reply-throws");
  const cause = shownCause({ "id-reused": isSameId, "replies-by-order": /late/.test(meanwhile) });
  expectSeen(meanwhile, "the newer call still waits", cause);
  expectAfter(`${tried} Then its own comes.`, atLast, 'the newer call gives "yes"', null);
}

export async function rejectOnClose(check: Check): Promise<void> {
  const tried = "Calls are waiting on two sockets. One closes. Then each gets more calls.";
  const { pending, later, elsewhere, isDropped } = await trial(check, "close", tried);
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
}

export async function stopTheirTimers(check: Check): Promise<void> {
  check.orElse("the timer of a call that has ended still runs");
  const tried = "Calls end with a result, with an error, and by close. Then one more is made.";
  expectSeen(
    await trial(check, "timers", tried),
    "no timer is still running",
    "timer-left-running",
  );
}

export async function areForgotten(check: Check): Promise<void> {
  check.orElse("a call that has ended stays in memory");
  const ways = await trial(
    check,
    "memory",
    "Ten calls get a result, ten get an error, and ten time out.",
  );
  const got = `Still in memory: each ${ways.join(", each ")}.`;
  expect(ways, blame("ended-call-kept", "that all are let go", got)).toEqual([]);
}

export async function workOverPlainHttp(check: Check): Promise<void> {
  check.orElse("it breaks at a plain http:// address");
  const seen = await trial(check, "plainHttp", "A call, in a page that has no crypto.randomUUID");
  expectSeen(seen, "the request is sent", "needs-https");
}

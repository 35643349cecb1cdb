// Calls that end with no reply, and what a call leaves behind.
import { CALL_TIMEOUT_MS } from "../../../../shared/chat/calls/call.ts";
import {
  clock,
  collectGarbage,
  expectSeen,
  expectThat,
  followOrThrow,
  notingResolvers,
  orElse,
  pass,
  type Signs,
  trying,
  wasDropped,
} from "../../../../shared/checker/scenarios/trials/kit.ts";
import { CLOSED, socket, TIMEOUT } from "./socket.ts";

const ERROR = { code: 404, message: "No." };

/** For calls that should reject with `code`. `signs` are those that only one check knows. */
function expectEndings(seen: string[], wanted: string[], code: string, signs: Signs): void {
  const text = seen.join("\n");
  const codes = [...text.matchAll(/with the code "(.*?)"/g)].map((match) => match[1]);
  expectSeen(seen, wanted, {
    "call-gives-no-promise": text.includes("is not a promise"),
    "throws-not-rejects": text.includes("gives no promise"),
    "not-a-call-error": /rejects with (?!the code)/.test(text),
    "wrong-error-code": codes.some((each) => each !== code),
    ...signs,
  });
}

export async function timeOut(): Promise<void> {
  trying("Calls at 0 and 5 seconds, with no replies. A look at 9.5, 10.5 and 15.5 seconds.");
  const { call } = socket();
  // A call's time counts from the call, and not from when its socket opened.
  await pass(3000);
  const first = call();
  await pass(CALL_TIMEOUT_MS / 2);
  const second = call();
  const seen: string[] = [];
  for (const ms of [CALL_TIMEOUT_MS / 2 - 500, 1000, CALL_TIMEOUT_MS / 2]) {
    await pass(ms);
    seen.push(`call 1 ${first()}; call 2 ${second()}`);
  }
  const [early, between, late] = seen;
  const wanted = [
    "call 1 still waits; call 2 still waits",
    `call 1 ${TIMEOUT}; call 2 still waits`,
    `call 1 ${TIMEOUT}; call 2 ${TIMEOUT}`,
  ];
  expectEndings(seen, wanted, "timeout", {
    "timeout-drops-another": /call 1 still waits; call 2 rejects/.test(between),
    "timeout-too-soon": early.includes("rejects") || between.includes("call 2 rejects"),
    "call-never-times-out": between.includes("call 1 still waits") || late.includes("still waits"),
  });
}

export async function timeOutOneByOne(): Promise<void> {
  trying("Calls at 0 and 5 seconds. The first times out. Then the second one's reply comes.");
  const { call, reply } = socket();
  call();
  await pass(CALL_TIMEOUT_MS / 2);
  const second = call();
  await pass(CALL_TIMEOUT_MS / 2 + 500);
  const third = call();
  await reply([1, { result: "yes" }]);
  const dropped = { "timeout-drops-another": second() === "still waits" };
  expectSeen(`call 2 ${second()}`, 'call 2 gives "yes"', dropped);

  trying("Calls 2 and 3 are waiting. Call 2 gets its reply. Then 10.5 seconds pass.");
  await pass(CALL_TIMEOUT_MS + 500);
  const never = { "call-never-times-out": third() === "still waits" };
  expectSeen(`call 3 ${third()}`, `call 3 ${TIMEOUT}`, never);
}

export async function ignoreLateReplies(): Promise<void> {
  const tried = "A call times out, and a newer one is made. Then the first one's reply comes.";
  trying(tried, "late-reply-throws");
  const { sent, call, reply } = socket();
  call();
  await pass(CALL_TIMEOUT_MS + 500);
  const newer = call();
  await reply([0, { result: "late" }]);
  expectSeen(`the newer call ${newer()}`, "the newer call still waits", {
    "id-reused": sent[0]?.id === sent[1]?.id,
    "replies-by-order": /late/.test(newer()),
  });

  trying(`${tried} Then its own comes.`, "late-reply-throws");
  await reply([1, { result: "yes" }]);
  expectSeen(`the newer call ${newer()}`, 'the newer call gives "yes"', null);
}

export async function rejectOnClose(): Promise<void> {
  trying("Calls are waiting on two sockets. One closes. Then each gets more calls.");
  const [one, other] = [socket(), socket()];
  const [waiting, elsewhere] = [[one.call(), one.call(), one.call()], [other.call()]];
  await pass();
  one.requests.close();
  await pass();
  const pending = waiting.map((outcome, i) => `call ${i + 1} ${outcome()}`);
  const later = [followOrThrow(one.call), followOrThrow(one.call)];
  elsewhere.push(other.call());
  await pass();
  const ifLaterWaits = wasDropped(later[0]()) ? "rejection-not-returned" : "call-after-close";

  const others = elsewhere.map((outcome) => `a call on the other socket ${outcome()}`);
  expectSeen(
    others,
    Array(2).fill("a call on the other socket still waits"),
    "sockets-share-calls",
  );
  function expectClosed(seen: string[], ifItWaits: string): void {
    const wanted = seen.map((line) => line.replace(/(?<=call \d ).*/s, CLOSED));
    expectEndings(seen, wanted, "closed", { [ifItWaits]: /waits/.test(`${seen}`) });
  }
  expectClosed(pending, "pending-after-close");
  expectClosed(
    later.map((outcome, i) => `later call ${i + 1} ${outcome()}`),
    ifLaterWaits,
  );
}

export async function stopTheirTimers(): Promise<void> {
  orElse("the timer of a call that has ended still runs");
  trying("Calls end with a result, with an error, and by close. Then one more is made.");
  const { requests, call, reply } = socket();
  const endings = {
    "a result": () => reply([0, { result: "yes" }]),
    "an error": () => reply([1, { error: ERROR }]),
    close: () => requests.close(),
    "a call on the closed socket": () => {},
  };
  const before = clock.countTimers();
  for (const [ending, end] of Object.entries(endings)) {
    call();
    await pass();
    await end();
    await pass();
    const left = clock.countTimers() - before;
    const got = `timers still running after ${ending}: ${left}`;
    expectThat(left <= 0, "timer-left-running", "no timer is still running", got);
  }
}

export async function areForgotten(): Promise<void> {
  orElse("a call that has ended stays in memory");
  trying("Ten calls get a result, ten get an error, and ten time out.");
  const { requests, reply } = socket();
  const ends: Record<string, WeakRef<object>[]> = { result: [], error: [], timeout: [] };
  const ways = Object.keys(ends).flatMap((way) => Array<string>(10).fill(way));
  const resolvers: WeakRef<object>[][] = [];
  for (const [n, way] of ways.entries()) {
    const note = (end: unknown) => void ends[way].push(new WeakRef(Object(end)));
    const [call, made] = notingResolvers(() => requests.call("history", {}));
    resolvers.push(made);
    Promise.resolve(call).then(note, note);
    if (way !== "timeout") await reply([n, way === "result" ? { result: {} } : { error: ERROR }]);
  }
  await pass(CALL_TIMEOUT_MS + 1000);
  await collectGarbage();
  const held = ways.filter((_, n) => resolvers[n].some((ref) => ref.deref()));
  // A Set, since one error may serve many calls.
  const kept = Object.keys(ends).filter(
    (way) =>
      new Set(ends[way].map((ref) => ref.deref())).size > 5 ||
      held.filter((each) => each === way).length > 5,
  );
  requests.close();
  const got = `Still in memory: each ${kept.join(", each ")}.`;
  expectThat(kept.length === 0, "ended-call-kept", "that all are let go", got);
}

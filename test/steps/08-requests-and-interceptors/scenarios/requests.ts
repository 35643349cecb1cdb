// Calls that get their reply.
import { createRequests } from "#learner/08-requests-and-interceptors/requests.ts";
import {
  expectSeen,
  expectThat,
  follow,
  followOrThrow,
  isSame,
  orElse,
  overPlainHttp,
  pass,
  takeSlip,
  trying,
} from "../../../../shared/checker/scenarios/trials/kit.ts";
import { CLOSED, socket, TIMEOUT } from "./socket.ts";

export async function sendAndWait(): Promise<void> {
  trying('call("history", { room: "lobby" }), with no reply yet');
  const { sent, call } = socket();
  const outcome = call();
  await pass();
  const seen = `${sent.length > 0 ? "A request" : "Nothing"} is sent, and the call ${outcome()}.`;
  expectSeen(seen, "A request is sent, and the call still waits.", {
    "call-gives-no-promise": /not a promise|gives undefined/.test(outcome()),
    "timeout-too-soon": outcome() === TIMEOUT,
    "request-malformed": sent.length === 0 && outcome() !== CLOSED,
    "reply-unused": outcome().startsWith("gives"),
  });

  trying('call("history", { room: "lobby" }), and later call("react", { id: "7" })');
  call("react", { id: "7" });
  await pass();
  const isId = (id: unknown): boolean => typeof id === "string" || Number.isFinite(id);
  const ids = [0, 1].map((n) => (isId(sent[n]?.id) ? sent[n].id : n + 1));
  const wanted = [
    { jsonrpc: "2.0", id: ids[0], method: "history", params: { room: "lobby" } },
    { jsonrpc: "2.0", id: ids[1], method: "react", params: { id: "7" } },
  ];
  const [expected, got] = [wanted, sent].map((all) =>
    all.map((each) => JSON.stringify(each)).join("\n"),
  );
  expectThat(isSame(sent, wanted), { "request-malformed": sent.length > 1 }, expected, got);
  const slip = takeSlip();
  if (slip) throw slip;

  trying("call(), with a send that throws");
  let isBroken = true;
  const requests = createRequests(() => {
    if (isBroken) throw new Error("The socket is broken.");
  });
  const given = followOrThrow(() => follow(requests.call("history", {})))();
  isBroken = false;
  // What becomes of the error later is left open.
  await pass();
  takeSlip();
  const cause = given.startsWith("throws") ? "throws-not-rejects" : "call-gives-no-promise";
  expectThat(!given.includes("promise"), cause, "call gives a promise", `call ${given}`);
}

export async function haveOwnIds(): Promise<void> {
  trying("Calls 1 and 2, a reply to 1, call 3, replies to both, and call 4");
  const { sent, call, reply } = socket();
  // An error in `receive` belongs to the next task, whose checks tell of it.
  const answer = (n: number) => reply([n, { result: "yes" }]).catch(() => pass());
  call();
  call();
  await answer(0);
  call();
  await answer(1);
  await answer(2);
  call();
  await pass();
  const ids = sent.map(({ id }) => `${id}`);
  const { size } = new Set(ids);
  expectThat(size === 4, { "id-reused": size < ids.length }, "four different ids", ids.join(", "));
}

export async function giveResult(): Promise<void> {
  trying('call("history", { room: "lobby" }), and then a reply with the result "yes"');
  const { call, reply } = socket();
  const outcome = call();
  await reply([0, { result: "yes" }]);
  const cause = { "reply-unused": !outcome().startsWith("rejects") };
  expectSeen(`the call ${outcome()}`, 'the call gives "yes"', cause);
}

export async function takeRepliesInAnyOrder(): Promise<void> {
  trying("Three calls. The replies come in the order 2, 3, 1.");
  const { call, reply } = socket();
  const outcomes = [call(), call(), call()];
  await reply([1, { result: "reply 2" }], [2, { result: "reply 3" }], [0, { result: "reply 1" }]);
  const seen = outcomes.map((outcome, i) => `call ${i + 1} ${outcome()}`);
  const wanted = [1, 2, 3].map((n) => `call ${n} gives "reply ${n}"`);
  const isMixedUp = seen.some((line, i) => line.includes('"reply') && line !== wanted[i]);
  expectSeen(seen, wanted, { "replies-by-order": isMixedUp });
}

export async function rejectOnlyForErrors(): Promise<void> {
  const tried = 'A reply with the error -32602, and replies with the results 0, false, "" and null';
  trying(tried);
  const { call, reply } = socket();
  const results = [0, false, "", null];
  const [failed, other, ...empty] = [call(), call(), ...results.map(() => call())];
  await reply([0, { error: { code: -32602, message: "No." } }], [1, { result: "yes" }]);
  const rejects = 'the call rejects with the code "invalid-params"';
  expectSeen(`the call ${failed()}`, rejects, "error-not-rejected");

  trying('Two calls. One gets an error, and then the other gets the result "yes".');
  expectSeen(`the other call ${other()}`, 'the other call gives "yes"', null);

  trying(tried);
  for (const [i, result] of results.entries()) await reply([i + 2, { result }]);
  const seen = empty.map((outcome) => outcome());
  expectSeen(seen, ["gives 0", "gives false", 'gives ""', "gives null"], "falsy-result");
}

export async function ignoreStrayReplies(): Promise<void> {
  const tried = "A call is waiting. Then come two replies with ids that no call has.";
  trying(tried, "late-reply-throws");
  const { call, reply } = socket();
  const outcome = call();
  await reply([0, { id: "unknown", result: "stray" }]);
  await reply([0, { id: null, error: { code: -32700, message: "No." } }]);
  const cause = { "replies-by-order": /stray/.test(outcome()) };
  expectSeen(`the call ${outcome()}`, "the call still waits", cause);

  trying(`${tried} Then its own comes, twice.`, "late-reply-throws");
  await reply([0, { result: "yes" }], [0, { result: "again" }]);
  expectSeen(`the call ${outcome()}`, 'the call gives "yes"', null);
}

export async function workOverPlainHttp(): Promise<void> {
  orElse("it breaks at a plain http:// address");
  trying("A call, in a page that has no crypto.randomUUID");
  const seen = await overPlainHttp(async () => {
    const { sent, call } = socket();
    const outcome = call();
    await pass();
    return sent.length > 0 ? "the request is sent" : `the call ${outcome()}`;
  });
  expectSeen(seen, "the request is sent", "needs-https");
}

import request from "supertest";
import { describe, expect, test } from "vitest";
import { blame, checkStep, hasNoTypeErrors, start, startsAndListens } from "../kit/index.ts";
import { expectSeen, soloTrials } from "./service/trial.ts";

checkStep(import.meta.filename);

const trial = soloTrials("sign-in-trials.ts", ["passwords.ts", "sessions.ts"]);
const guardTrial = soloTrials("guard-trials.ts", ["guard.ts"]);

/** Each line ends in the answer to one case. Only the cases that went wrong are shown. */
function expectAnswers(lines: string[], answers: string | string[], mistake: string): void {
  const each = typeof answers === "string" ? answers.split(" ") : answers;
  const wanted = each.map((answer, i) => lines[i].replace(/: .*$/s, `: ${answer}`));
  const differs = (_line: string, i: number): boolean => lines[i] !== wanted[i];
  const isNoReason = lines.some((line) => /^[^:]*: gives /.test(line));
  expectSeen(lines.filter(differs), wanted.filter(differs), isNoReason ? "not-a-reason" : mistake);
}

function expectText(given: unknown, piece: string): void {
  const got = `It returns ${given === null ? "nothing" : JSON.stringify(given)}.`;
  expect(given, blame("text-not-returned", `that ${piece} returns text`, got)).toBeTypeOf("string");
}

describe("basics", () => {
  test("stores a slow, salted hash of a password", async () => {
    const tried =
      "hashPassword, three times for one password, with the costs 3, 3 and 5, while the clock and Math.random stand still";
    const { stored, costs, revealed } = await trial("hashing", tried);
    expectText(stored[0], "hashPassword");
    const hidden = blame(
      "password-stored",
      "text that hides the password",
      JSON.stringify(stored[0]),
    );
    expect(revealed, hidden).toBe(false);
    const used = `slowHash with the costs: ${costs.join(", ") || "none"}`;
    expectSeen(used, "slowHash with the costs: 3, 3, 5", "hash-not-slow");
    const salted = blame("no-salt", "two different texts", `Twice: ${stored[0]}`);
    expect(stored[0], salted).not.toBe(stored[1]);
  });
});

test("knows the right password from a wrong one", async () => {
  const tried =
    "isRightPassword with the right password, and with wrong ones. Then with the right one again, after another was hashed with the cost 10.";
  const { right, wrong, alike, later, costly } = await trial("comparing", tried);
  expectSeen(`the right one: ${right}`, "the right one: true", "password-misjudged");
  expectSeen(`the wrong ones: ${wrong}`, "the wrong ones: false,false,false", "password-misjudged");
  expectSeen(`the right one, again: ${later}`, "the right one, again: true", "cost-not-stored");
  expectSeen(`the one of cost 10: ${costly}`, "the one of cost 10: true", "cost-misread");
  const changed = [`in capitals: ${alike[0]}`, `with a space after it: ${alike[1]}`];
  expectAnswers(changed, "false false", "password-changed");
});

test("gives a random token, and stores only its hash", async () => {
  const tried =
    "startSession twice for ana and once for ben, each for 60 seconds, while the clock and Math.random stand still. Then findSession.";
  const { tokens, lastsMs, revealed, stolen, owners } = await trial("tokens", tried);
  for (const token of tokens) expectText(token, "startSession");
  const [first, second] = tokens;
  const bytes = Buffer.byteLength(first, /^[\da-f]+$/i.test(first) ? "hex" : "base64url");
  const unlike = [...first].filter((character, i) => character !== second[i]).length;
  const isRandom = unlike >= 16 && bytes >= 16 && /^[\w+/=.-]+$/.test(first);
  const expected = "two unlike tokens, each of 16 or more random bytes, in hex or base64url";
  expect(isRandom, blame("token-guessable", expected, tokens.join("\n"))).toBe(true);

  const got = revealed ? "The token is in the store." : "What is in the store works as a token.";
  const safe = blame("token-stored", "a store that is of no use to a thief", got);
  expect(revealed || stolen !== "nobody", safe).toBe(false);
  expectSeen(
    `expiresAt is ${lastsMs} ms from now`,
    "expiresAt is 60000 ms from now",
    "wrong-expiry",
  );
  const whose = (names: string[]) => `the three tokens, and a made-up one: ${names.join(", ")}`;
  expectSeen(whose(owners), whose(["ana", "ana", "ben", "nobody"]), "session-not-found");
});

test("gives the token only when its session is stored", async () => {
  const seen = await trial("slowStore", "startSession, with a store that takes a while");
  expectSeen(seen, "startSession ends after the session is stored", "session-not-awaited");
});

test("ends a session when its time is up, or it is removed", async () => {
  const tried = "Two sessions of 60 seconds. One is removed from the store, as by signing out.";
  const { signedOut, owners } = await trial("expiry", tried);
  expectSeen(owners, ["at 59 s: ana", "at 61 s: nobody"], "session-never-ends");
  expectSeen(`the removed one: ${signedOut}`, "the removed one: nobody", "sign-out-ignored");
});

test("lets in only its own pages, and programs", async () => {
  const tried = "isOwnOrigin, for a chat at chat.example and for one at localhost:3000";
  const { foreign, own, alike } = await trial("origins", tried);
  expectAnswers([foreign], "no", "origin-unchecked");
  expectAnswers(own, "yes yes yes", "own-origin-refused");
  expectAnswers(alike, "no no no no no", "origin-half-checked");
});

const FORBIDDEN = "forbidden";
const NOT_TODAY = "forbidden: Not today.";

test("refuses a call that no permission allows", async () => {
  const tried =
    'A member calls "sing". It is allowed for members; only for others; or not listed at all. Then a guest calls it.';
  const seen = await guardTrial("permissions", tried);
  expectSeen(`for members: ${seen.allowed}`, "for members: goes on", "allowed-call-lost");
  const cause = seen.otherRole.includes("not thrown") ? "refusal-not-thrown" : "role-not-checked";
  expectSeen(`for others: ${seen.otherRole}`, `for others: ${FORBIDDEN}`, cause);
  expectSeen(`not listed: ${seen.unlisted}`, `not listed: ${FORBIDDEN}`, "allowed-by-default");
  expectAnswers(
    [`the role in one permission, the method in another: ${seen.mixed}`],
    [FORBIDDEN],
    "role-not-checked",
  );
  expectAnswers([`a guest: ${seen.guest}`], ["unauthenticated"], "role-not-checked");
});

test("needs one permission, and every rule of that one", async () => {
  const tried = 'A member calls "sing", under permissions whose rules agree, or say "Not today."';
  const seen = await guardTrial("rules", tried);
  expectAnswers(seen.plain, ["goes on", NOT_TODAY], "rule-not-obeyed");
  expectAnswers(seen.slow, ["goes on", NOT_TODAY], "rule-not-awaited");
  expectAnswers(seen.both, [NOT_TODAY, NOT_TODAY], "one-rule-is-enough");
  expectAnswers(seen.either, ["goes on", "goes on", "goes on"], "first-permission-decides");
  const kept = `a rule objects, and a permission for another method follows: ${seen.kept}`;
  expectAnswers([kept], [NOT_TODAY], "rule-not-obeyed");
  const isStopped = !/^(goes on|runs)/.test(seen.broken);
  const got = `The call ${seen.broken}.`;
  expect(isStopped, blame("error-lets-in", "a rule that throws stops the call", got)).toBe(true);
});

test("asks as much of a moderator", async () => {
  const seen = await guardTrial("moderators", 'A moderator calls "sing".');
  expectAnswers(seen, [NOT_TODAY, FORBIDDEN], "moderator-skips-guard");
});

test("gives each call its own reason", async () => {
  const tried = 'One guard, two calls. A rule objects to "sing". No permission names "dance".';
  expectAnswers(await guardTrial("twoCalls", tried), [NOT_TODAY, FORBIDDEN], "reason-shared");
});

test("keeps everyone but its members out of a private room", async () => {
  const seen = await guardTrial("entering", "mayEnter. Only Ana is a member of private-club.");
  expectAnswers([...seen.open, ...seen.closed], "yes yes no no no no", "private-room-open");
  expectAnswers(seen.alike, "no", "room-name-changed");
  expectAnswers(seen.spelled, "no no", "private-by-spelling");
  expectAnswers(seen.byMessage, "no yes yes no", "room-of-message-ignored");
});

test("keeps a registered name for its owner", async () => {
  const seen = await guardTrial("names", "mayUseName. Ana and Ben are registered, and Cy is not.");
  expectAnswers(seen.plain, "yes no yes no no yes no", "name-not-protected");
  expectAnswers(seen.alike, "yes no no", "name-compared-as-typed");
});

test("knows who wrote a message", async () => {
  expectAnswers(await guardTrial("authors", "isAuthor"), "yes no no no", "wrong-author");
});

test("starts and listens", () => startsAndListens());

test("registers, guards a name, and signs out", async () => {
  const app = await start({ env: { PASSWORD_COST: "2" } });
  const post = (path: string, body: object, headers = {}) =>
    app.reply(request(app.url).post(path).set(headers).send(body));
  const registered = await post("/call/register", { name: "Ana", password: "a long secret" });
  expect(registered.status, blame(null, "status 200")).toBe(200);
  const asAna = { Authorization: `Bearer ${registered.body?.token}` };
  const hello = { user: "Ana", message: "Hello" };

  expect((await post("/message", hello, asAna)).status, blame(null, "status 200")).toBe(200);
  expect((await post("/message", hello)).status, blame(null, "status 401")).toBe(401);
  await post("/call/sign-out", {}, asAna);
  app.tried = "Ana signs out, and then sends a message with her old token.";
  expect((await post("/message", hello, asAna)).status, blame(null, "status 401")).toBe(401);
});

describe("advice", () => {
  test("has no type errors", hasNoTypeErrors);
});

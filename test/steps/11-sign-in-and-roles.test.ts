import request from "supertest";
import { describe, expect, test } from "vitest";
import {
  blame,
  checkStep,
  hasNoTypeErrors,
  start,
  startsAndListens,
} from "../../shared/checker/scenarios/kit.ts";
import { answerIn, expectAnswers } from "../../shared/checker/scenarios/service/answers.ts";
import { expectAfter, shownCause } from "../../shared/checker/scenarios/service/causes.ts";
import { expectSeen, soloTrials } from "../../shared/checker/scenarios/service/trial.ts";

checkStep(import.meta.filename);

const trial = soloTrials("sign-in-trials.ts", ["passwords.ts", "sessions.ts"]);
const guardTrial = soloTrials("guard-trials.ts", ["guard.ts"]);

/** For the right password, of which the trial may have seen why it was not known. */
function expectKnown(tried: string, { answer, fault }): void {
  const [mistake, sign] = fault || [null];
  expectAfter(`isRightPassword, with ${tried}`, sign ? [answer, sign] : answer, "true", mistake);
}

function expectText(given: unknown, piece: string): void {
  const got = `It returns ${given === null ? "nothing" : JSON.stringify(given)}.`;
  expect(given, blame("text-not-returned", `that ${piece} returns text`, got)).toBeTypeOf("string");
}

describe("basics", () => {
  test("stores a slow, salted hash of a password", async () => {
    const tried =
      "hashPassword, three times for one password, with the costs 3, 3 and 5, while the clock and Math.random stand still";
    const { stored, costs, salts, revealed } = await trial("hashing", tried);
    expectText(stored[0], "hashPassword");
    const text = JSON.stringify(stored[0]);
    expect(revealed, blame("password-stored", "text that hides the password", text)).toBe(false);
    expect(text, blame("hash-not-awaited", "text with a hash", text)).not.toMatch(/object Promise/);
    const used = `slowHash with the costs: ${costs.join(", ") || "none"}`;
    expectSeen(used, "slowHash with the costs: 3, 3, 5", "hash-not-slow");
    const salted = blame("no-salt", "a new salt each time", "slowHash got the same salt twice.");
    expect(new Set(salts).size, salted).toBeGreaterThan(1);
    expect(stored[0], blame(null, "two different texts", `Twice: ${text}`)).not.toBe(stored[1]);
  });
});

test("knows the right password from a wrong one", async () => {
  const tried = "hashPassword, and then isRightPassword with the right password and wrong ones";
  const { right, isSafe, wrong, alike, later, costly, together } = await trial("comparing", tried);
  expectKnown("the right password", right);
  const wrongOnes = ["another", "one more character", "the stored text itself"];
  const lines = wrongOnes.map((what, i) => `${what}: ${wrong[i]}`);
  expectAnswers(lines, "false", { true: "wrong-password-accepted" });
  const changed = [`in capitals: ${alike[0]}`, `with a space after it: ${alike[1]}`];
  expectAnswers(changed, "false", { true: "password-changed" });
  expectKnown("a password of cost 3, after another was hashed with the cost 10", later);
  expectKnown('the right password, " Another one ", whose cost is 10', costly);
  const atOnce = "Two passwords are hashed at the same time. Then each is checked.";
  expectAfter(atOnce, together.join(", "), "true, true", null);
  const safe = blame("unsafe-comparison", "a call of timingSafeEqual", "It is not called.");
  expect(isSafe, safe).toBe(true);
});

test("gives a random token, and stores only its hash", async () => {
  const tried =
    "20 seconds after the server starts: startSession twice for ana, for 60 seconds, and once for ben, for 90. The clock and Math.random stand still. Then findSession, also for a made-up token.";
  const seen = await trial("tokens", tried);
  const { tokens, revealed, lookUps, owners } = seen;
  for (const token of tokens) expectText(token, "startSession");
  const [first, second] = tokens;
  const bytes = Buffer.byteLength(first, /^[\da-f]+$/i.test(first) ? "hex" : "base64url");
  const unlike = [...first].filter((character, i) => character !== second[i]).length;
  const isRandom = unlike >= 16 && bytes >= 16 && /^[\w+/=.-]+$/.test(first);
  const expected = "two unlike tokens, each of 16 or more random bytes, in hex or base64url";
  expect(isRandom, blame("token-guessable", expected, tokens.join("\n"))).toBe(true);

  const storedFor = `sessions stored for: ${seen.storedFor.join(", ") || "nobody"}`;
  expectSeen(storedFor, "sessions stored for: ana, ana, ben", "session-not-stored");
  const hasKeys = blame("session-not-stored", "a tokenHash in each session", "It is undefined.");
  expect(seen.hasKeys, hasKeys).toBe(true);
  const got = revealed ? "The token is in the store." : "What is in the store works as a token.";
  const safe = blame("token-stored", "a store that is of no use to a thief", got);
  expect(revealed || (seen.stolen !== "nobody" && owners[3] === "nobody"), safe).toBe(false);
  const lasts = ([ana, ben]: string[]) => `expiresAt is ${ana} ms from now, and ${ben} ms for ben`;
  const expiry = seen.isFromLoading ? "time-read-once" : "wrong-expiry";
  expectSeen(lasts(seen.lastsMs), lasts(["60000", "90000"]), expiry);

  const awaited = blame("look-up-not-awaited", "expiresAt of a session", "expiresAt of a promise");
  expect(lookUps.isUnawaited, awaited).toBe(false);
  const whose = (names: string[]) => `the three tokens, and a made-up one: ${names.join(", ")}`;
  const cause = shownCause({
    "live-session-refused": lookUps.found >= 3 && owners[0] === "nobody",
    "session-not-found": owners.slice(0, 3).includes("nobody"),
  });
  expectSeen(whose(owners), whose(["ana", "ana", "ben", "nobody"]), cause);
});

test("gives the token only when its session is stored", async () => {
  const seen = await trial("slowStore", "startSession, with a store that takes a while");
  expectSeen(seen, "startSession ends after the session is stored", "session-not-awaited");
});

test("ends a session when its time is up, or it is removed", async () => {
  const tried = "Two sessions of 60 seconds. One is removed from the store, as by signing out.";
  const { isStoredRight, signedOut, owners, knowsOldOnes } = await trial("expiry", tried);
  // The checks before this one name what is wrong with a session that began badly.
  if (!isStoredRight) expectSeen(owners, ["at 59 s: ana", "at 61 s: nobody"], null);
  expectAnswers([owners[0]], "ana", { nobody: "live-session-refused" });
  expectAnswers([`the removed one: ${signedOut}`], "nobody", { ana: "sign-out-ignored" });
  expectAnswers([owners[1]], "nobody", {
    ana: knowsOldOnes ? "time-read-once" : "session-never-ends",
  });
});

test("lets in only its own pages, and programs", async () => {
  const { foreign, own, alike } = await trial("origins", "isOwnOrigin");
  const refusesOwn = own.some((line) => answerIn(line) !== "yes");
  expectAnswers([foreign], "no", { yes: refusesOwn ? null : "origin-unchecked" });
  expectAnswers(own, "yes", { "": "own-origin-refused" });
  expectAnswers(alike, "no", { "": "origin-half-checked" });
});

const [GOES_ON, FORBIDDEN, NOT_TODAY] = ["goes on", "forbidden", "forbidden: Not today."];
const NOT_THROWN = { "the refusal": "refusal-not-thrown", nothing: "refusal-not-thrown" };
const OTHER_ERROR = Object.fromEntries(
  [FORBIDDEN, "unauthenticated", "throws"].map((answer) => [answer, "wrong-refusal"]),
);
const ifRefused = (mistake: string) => ({ runs: "allowed-call-lost", "": mistake });

test("refuses a call that no permission allows", async () => {
  const seen = await guardTrial(
    "permissions",
    'A member calls "sing". No permission has a `when`.',
  );
  const allowed = { "throws ": "when-may-be-missing", ...ifRefused("allowed-call-refused") };
  expectAnswers([`members may sing: ${seen.allowed}`], [GOES_ON], allowed);
  const ifLetIn = (mistake: string) => ({ [GOES_ON]: mistake, ...NOT_THROWN, ...OTHER_ERROR });
  expectAnswers([`only others may: ${seen.otherRole}`], [FORBIDDEN], ifLetIn("role-not-checked"));
  const unlisted = seen.mixed === GOES_ON ? "method-not-checked" : "allowed-by-default";
  expectAnswers([`"sing" is not listed: ${seen.unlisted}`], [FORBIDDEN], ifLetIn(unlisted));
  const mixed = `the role is in one permission, the method in another: ${seen.mixed}`;
  expectAnswers([mixed], [FORBIDDEN], ifLetIn("role-not-checked"));
  const guest = `a guest calls it, and only members may: ${seen.guest}`;
  expectAnswers([guest], ["unauthenticated"], ifLetIn("role-not-checked"));
  const among = `a guest calls it, and members and guests may dance and sing: ${seen.among}`;
  expectAnswers([among], [GOES_ON], ifRefused("allowed-call-refused"));
  const last = `only the third permission fits: ${seen.last}`;
  expectAnswers([last], [GOES_ON], ifRefused("first-permission-decides"));
  const failing = `two permissions allow it, and next throws "not-found": ${seen.failing}`;
  expectAnswers([failing], ["runs once, and then not-found"], {});
});

test("needs one permission, and every rule of that one", async () => {
  const tried = 'A member calls "sing", under permissions whose rules agree, or say "Not today."';
  const seen = await guardTrial("rules", tried);
  const obeyed = { "forbidden: The rule": null, "": "rule-not-obeyed" };
  expectAnswers(seen.plain, [GOES_ON, NOT_TODAY], obeyed);
  expectAnswers(seen.slow, [GOES_ON, NOT_TODAY], { "": "rule-not-awaited" });
  expectAnswers(seen.both, [NOT_TODAY], { [GOES_ON]: "one-rule-is-enough", ...obeyed });
  expectAnswers(seen.either, [GOES_ON], ifRefused("first-permission-decides"));
  const kept = `a rule objects, and a permission for another method follows: ${seen.kept}`;
  expectAnswers([kept], [NOT_TODAY], obeyed);
  expectAnswers([`a rule of another method objects: ${seen.foreign}`], [GOES_ON], {});
  const broken = {
    "Its rule throws.": seen.broken,
    "A rule throws. Another permission allows it.": seen.brokenFirst,
  };
  for (const [what, end = ""] of Object.entries(broken)) {
    const stopped = { mistake: "error-lets-in", expected: "that the call is stopped" };
    const finding = {
      ...stopped,
      tried: `A member calls "sing". ${what}`,
      got: `The call ${end}.`,
    };
    expect(end, blame(finding)).not.toMatch(/^(goes on|runs)/);
  }
});

test("asks as much of a moderator", async () => {
  const seen = await guardTrial("moderators", 'A moderator calls "sing".');
  expectAnswers(seen, [NOT_TODAY, FORBIDDEN], { [GOES_ON]: "moderator-skips-guard" });
});

test("gives each call its own reason", async () => {
  const tried = 'One guard, two calls. A rule objects to "sing". No permission names "dance".';
  const { alone, lines } = await guardTrial("twoCalls", tried);
  const shared = shownCause({ "reason-shared": alone === FORBIDDEN });
  expectAnswers(lines, [NOT_TODAY, FORBIDDEN], { [NOT_TODAY]: shared });
});

test("keeps everyone but its members out of a private room", async () => {
  const seen = await guardTrial("entering", "mayEnter. Only Ana is a member of private-club.");
  expectAnswers(seen.open, "yes", { no: "public-room-closed" });
  expectAnswers(seen.inside, "yes", { no: "member-shut-out" });
  expectAnswers(seen.closed, "no", { yes: "private-room-open" });
  expectAnswers(seen.alike, "no", { yes: "room-name-changed" });
  expectAnswers(seen.spelled, "no", { yes: "private-by-spelling" });
  expectAnswers(seen.byMessage, "no yes yes no", { "": "room-of-message-ignored" });
});

test("keeps a registered name for its owner", async () => {
  const seen = await guardTrial("names", "mayUseName. Ana and Ben are registered, and Cy is not.");
  const isByCapitals =
    answerIn(seen.plain[0]) === "yes" &&
    answerIn(seen.alike[0]) === "yes" &&
    answerIn(seen.plain[2]) === "no";
  const refused = isByCapitals ? "name-compared-as-typed" : "good-name-refused";
  expectAnswers(seen.plain, "yes no yes no no no yes no", {
    yes: "name-not-protected",
    no: refused,
  });
  expectAnswers(seen.alike, "yes yes no no", { "": "name-compared-as-typed" });
});

test("knows who wrote a message", async () => {
  const seen = await guardTrial("authors", "isAuthor");
  expectAnswers(seen, "yes no no no no no", { yes: "wrong-author", no: "author-refused" });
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

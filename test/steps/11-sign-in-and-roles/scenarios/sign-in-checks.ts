import request from "supertest";
import { blame, type Check, expect } from "../../../../shared/checker/scenarios/kit.ts";
import { expectAfter, shownCause } from "../../../../shared/checker/scenarios/trials/causes.ts";
import { expectSeen, soloTrials } from "../../../../shared/checker/scenarios/trials/trial.ts";
import { answerIn, expectAnswers } from "./answer-causes.ts";
import type { Answer, SignInTrials } from "./sign-in-trials.ts";

const trial = soloTrials<SignInTrials>(new URL("sign-in-trials.ts", import.meta.url));
const SAFE_STORE = "a store that is of no use to a thief";

/** For the right password, of which the trial may have seen why it was not known. */
function expectKnown(tried: string, { answer, fault }: Answer): void {
  const [mistake, sign] = fault ?? [null];
  expectAfter(`isRightPassword, with ${tried}`, sign ? [answer, sign] : answer, "true", mistake);
}

function expectText(given: unknown, piece: string): void {
  const got = `It returns ${given === null ? "nothing" : JSON.stringify(given)}.`;
  expect(given, blame("text-not-returned", `that ${piece} returns text`, got)).toBeTypeOf("string");
}

export async function hashesSlowly(check: Check): Promise<void> {
  const tried =
    "hashPassword, three times for one password, with the costs 3, 3 and 5, while the clock and Math.random stand still";
  const { stored, costs, salts, revealed } = await trial(check, "hashing", tried);
  expectText(stored[0], "hashPassword");
  const text = JSON.stringify(stored[0]);
  expect(revealed, blame("password-stored", "text that hides the password", text)).toBe(false);
  expect(text, blame("hash-not-awaited", "text with a hash", text)).not.toMatch(/object Promise/);
  const used = `slowHash with the costs: ${costs.join(", ") || "none"}`;
  expectSeen(used, "slowHash with the costs: 3, 3, 5", "hash-not-slow");
  const salted = blame("no-salt", "a new salt each time", "slowHash got the same salt twice.");
  expect(new Set(salts).size, salted).toBeGreaterThan(1);
  expect(stored[0], blame(null, "two different texts", `Twice: ${text}`)).not.toBe(stored[1]);
}

export async function knowsRightPassword(check: Check): Promise<void> {
  const tried = "hashPassword, and then isRightPassword with the right password and wrong ones";
  const { right, isSafe, wrong, alike, later, costly, together } = await trial(
    check,
    "comparing",
    tried,
  );
  // The trial goes no further when even this fails.
  if (!later) return expectKnown("the right password", right);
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
}

export async function givesRandomToken(check: Check): Promise<void> {
  const tried =
    "20 seconds after the server starts: startSession twice for ana, for 60 seconds, and once for ben, for 90. The clock and Math.random stand still.";
  const seen = await trial(check, "tokens", tried);
  const { tokens, revealed } = seen;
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
  expect(revealed, blame("token-stored", SAFE_STORE, "The token is in the store.")).toBe(false);
  const lasts = ([ana, ben]: string[]) => `expiresAt is ${ana} ms from now, and ${ben} ms for ben`;
  const expiry = seen.isFromLoading ? "time-read-once" : "wrong-expiry";
  expectSeen(lasts(seen.lastsMs), lasts(["60000", "90000"]), expiry);
}

export async function findsSession(check: Check): Promise<void> {
  const tried =
    "startSession twice for ana, and once for ben. Then findSession, also for a made-up token.";
  const { owners, lookUps, stolen } = await trial(check, "owners", tried);
  const awaited = blame("look-up-not-awaited", "expiresAt of a session", "expiresAt of a promise");
  expect(lookUps.isUnawaited, awaited).toBe(false);
  const whose = (names: string[]) => `the three tokens, and a made-up one: ${names.join(", ")}`;
  const cause = shownCause({
    "live-session-refused": lookUps.found >= 3 && owners[0] === "nobody",
    "session-not-found": owners.slice(0, 3).includes("nobody"),
  });
  expectSeen(whose(owners), whose(["ana", "ana", "ben", "nobody"]), cause);
  const safe = blame("token-stored", SAFE_STORE, "What is in the store works as a token.");
  expect(stolen, safe).toBe("nobody");
}

export async function waitsForStore(check: Check): Promise<void> {
  const seen = await trial(check, "slowStore", "startSession, with a store that takes a while");
  expectSeen(seen, "startSession ends after the session is stored", "session-not-awaited");
}

export async function endsSession(check: Check): Promise<void> {
  const tried = "Two sessions of 60 seconds. One is removed from the store, as by signing out.";
  const { isStoredRight, signedOut, owners, knowsOldOnes } = await trial(check, "expiry", tried);
  // The checks before this one name what is wrong with a session that began badly.
  if (!isStoredRight) expectSeen(owners, ["at 59 s: ana", "at 61 s: nobody"], null);
  expectAnswers([owners[0]], "ana", { nobody: "live-session-refused" });
  expectAnswers([`the removed one: ${signedOut}`], "nobody", { ana: "sign-out-ignored" });
  expectAnswers([owners[1]], "nobody", {
    ana: knowsOldOnes ? "time-read-once" : "session-never-ends",
  });
}

export async function checksOrigin(check: Check): Promise<void> {
  const { foreign, own, alike } = await trial(check, "origins", "isOwnOrigin");
  const refusesOwn = own.some((line) => answerIn(line) !== "yes");
  expectAnswers([foreign], "no", { yes: refusesOwn ? null : "origin-unchecked" });
  expectAnswers(own, "yes", { "": "own-origin-refused" });
  expectAnswers(alike, "no", { "": "origin-half-checked" });
}

export async function registersAndSignsOut(check: Check): Promise<void> {
  const app = await check.start({ env: { PASSWORD_COST: "2" } });
  const post = (path: string, body: object, headers = {}) =>
    app.reply(request(app.url).post(path).set(headers).send(body));
  const registered = await post("/call/register", { name: "Ana", password: "a long secret" });
  expect(registered.status, blame(null, "status 200")).toBe(200);
  const asAna = { Authorization: `Bearer ${registered.body?.token}` };
  const [path, hello] = ["/message", { user: "Ana", message: "Hello" }];

  expect((await post(path, hello, asAna)).status, blame(null, "status 200")).toBe(200);
  expect((await post(path, hello)).status, blame(null, "status 401")).toBe(401);
  await post("/call/sign-out", {}, asAna);
  app.tried = "Ana signs out, and then sends a message with her old token.";
  expect((await post(path, hello, asAna)).status, blame(null, "status 401")).toBe(401);
}

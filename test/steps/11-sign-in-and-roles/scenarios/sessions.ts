import { findSession, isOwnOrigin, startSession } from "#learner/11-sign-in-and-roles/sessions.ts";
import type { Session } from "../../../../shared/chat/service/account-store.ts";
import { memoryAccountStore } from "../../../../shared/chat/service/memory-account-store.ts";
import {
  aMoment,
  expectSeen,
  expectThat,
  pass,
  trying,
} from "../../../../shared/checker/scenarios/trials/kit.ts";
import { type Answer, expectAnswers, expectText, reveals } from "./answers.ts";

const LOADED_AT = Date.now();
const SAFE_STORE = "a store that is of no use to a thief";

async function storeOnTrial() {
  const store = memoryAccountStore();
  const stored: Session[] = [];
  for (const id of ["ana", "ben"]) {
    await store.addAccount({ id, name: id, passwordHash: "", role: "member" });
  }
  function addSession(session: Session): Promise<void> {
    stored.push(session);
    return store.addSession(session);
  }
  const lookUps = { found: 0, isUnawaited: false };
  function lookUp(tokenHash: string): Promise<Session | undefined> {
    if (stored.some((session) => session?.tokenHash === tokenHash)) lookUps.found++;
    const get = () => void Object.assign(lookUps, { isUnawaited: true });
    return Object.defineProperty(store.findSession(tokenHash), "expiresAt", { get });
  }
  const accounts = { ...store, addSession, findSession: lookUp };
  const owner = async (token: string) =>
    (await findSession(accounts, token))?.accountId ?? "nobody";
  // A server runs for a while before anybody signs in.
  await pass(20_000);
  return { accounts, stored, owner, lookUps };
}

async function threeSessions() {
  Math.random = () => 0.5;
  const store = await storeOnTrial();
  const tokens = [
    await startSession(store.accounts, "ana", 60),
    await startSession(store.accounts, "ana", 60),
    await startSession(store.accounts, "ben", 90),
  ];
  await pass();
  return { ...store, tokens };
}

export async function haveRandomTokens(): Promise<void> {
  trying(
    "20 seconds after the server starts: startSession twice for ana, for 60 seconds, and once for ben, for 90. The clock and Math.random stand still.",
  );
  const { tokens, stored } = await threeSessions();
  const [first, second] = tokens;
  for (const token of [first, second]) expectText(token, "startSession");
  const bytes = Buffer.byteLength(first, /^[\da-f]+$/i.test(first) ? "hex" : "base64url");
  const unlike = [...first].filter((character, i) => character !== second[i]).length;
  const isRandom = unlike >= 16 && bytes >= 16 && /^[\w+/=.-]+$/.test(first);
  const expected = "two unlike tokens, each of 16 or more random bytes, in hex or base64url";
  expectThat(isRandom, "token-guessable", expected, `${first}\n${second}`);

  const owners = stored.map((session) => `${session?.accountId}`).join(", ") || "nobody";
  expectSeen(
    `sessions stored for: ${owners}`,
    "sessions stored for: ana, ana, ben",
    "session-not-stored",
  );
  const hasKeys = stored.every(({ tokenHash }) => tokenHash !== undefined);
  expectThat(hasKeys, "session-not-stored", "a tokenHash in each session", "It is undefined.");
  const isRevealed = reveals(JSON.stringify(stored), first);
  expectThat(!isRevealed, "token-stored", SAFE_STORE, "The token is in the store.");
  const [ana, , ben] = stored.map(({ expiresAt }) => expiresAt - Date.now());
  expectSeen(
    `expiresAt is ${ana} ms from now, and ${ben} ms for ben`,
    "expiresAt is 60000 ms from now, and 90000 ms for ben",
    stored[0].expiresAt === LOADED_AT + 60_000 ? "time-read-once" : "wrong-expiry",
  );
}

export async function areStoredFirst(): Promise<void> {
  trying("startSession, with a store that takes a while");
  let isStored = false;
  async function addSession(): Promise<void> {
    await aMoment();
    isStored = true;
  }
  await startSession({ ...(await storeOnTrial()).accounts, addSession }, "ana", 60);
  const ends = (when: string) => `startSession ends ${when} the session is stored`;
  expectThat(isStored, "session-not-awaited", ends("after"), ends("before"));
}

export async function areFoundByToken(): Promise<void> {
  trying(
    "startSession twice for ana, and once for ben. Then findSession, also for a made-up token.",
  );
  const { tokens, stored, owner, lookUps } = await threeSessions();
  const owners = await Promise.all([...tokens, "made-up"].map((token) => owner(`${token}`)));

  const got = "expiresAt of a promise";
  expectThat(!lookUps.isUnawaited, "look-up-not-awaited", "expiresAt of a session", got);
  const whose = (names: string[]) => `the three tokens, and a made-up one: ${names.join(", ")}`;
  expectSeen(whose(owners), whose(["ana", "ana", "ben", "nobody"]), {
    "live-session-refused": lookUps.found >= 3 && owners[0] === "nobody",
    "session-not-found": owners.slice(0, 3).includes("nobody"),
  });
  const isSafe = (await owner(`${stored[0]?.tokenHash}`)) === "nobody";
  expectThat(isSafe, "token-stored", SAFE_STORE, "What is in the store works as a token.");
}

export async function end(): Promise<void> {
  trying("Two sessions of 60 seconds. One is removed from the store, as by signing out.");
  const { accounts, stored, owner } = await storeOnTrial();
  const token = await startSession(accounts, "ana", 60);
  const other = await startSession(accounts, "ana", 60);
  const isStoredRight =
    (await owner(other)) === "ana" && stored[0]?.expiresAt === Date.now() + 60_000;
  await accounts.removeSession(stored[1]?.tokenHash);
  const removed: Answer = ["the removed one", await owner(other), "nobody"];
  await pass(59_000);
  const before: Answer = ["at 59 s", await owner(token), "ana"];
  await pass(2000);
  const after: Answer = ["at 61 s", await owner(token), "nobody"];

  // The checks before this one name what is wrong with a session that began badly.
  if (!isStoredRight) expectAnswers([before, after], {});
  expectAnswers([before], { nobody: "live-session-refused" });
  expectAnswers([removed], { ana: "sign-out-ignored" });
  // Code that read the time only once still knows that this one is over.
  await accounts.addSession({ ...stored[0], expiresAt: LOADED_AT - 1000 });
  const knowsOldOnes = (await owner(token)) === "nobody";
  expectAnswers([after], { ana: knowsOldOnes ? "time-read-once" : "session-never-ends" });
}

export function checkOrigin(): void {
  trying("isOwnOrigin");
  const ask = (wanted: string, host: string, origins: (string | undefined)[]) =>
    origins.map((origin): Answer => {
      const what = `${origin ?? "no origin"}, for ${host}`;
      try {
        return [what, isOwnOrigin(origin, host) ? "yes" : "no", wanted];
      } catch (error) {
        return [what, `throws ${error}`, wanted];
      }
    });
  const foreign = ask("no", "chat.example", ["https://evil.example"]);
  const own = [
    ...ask("yes", "chat.example", ["https://chat.example", "http://chat.example"]),
    ...ask("yes", "localhost:3000", ["http://localhost:3000", "https://localhost:3000", undefined]),
  ];
  const alike = [
    ...ask("no", "chat.example", [
      "https://chat.example.evil.example",
      "https://evil-chat.example",
      "https://chat-example",
      "https://evil.chat.example",
      "https://chat.example:8443",
      "http://localhost:3000",
      "null",
    ]),
    ...ask("no", "localhost:3000", ["http://localhost:4000", "http://localhost"]),
  ];
  const refusesOwn = own.some(([, answer]) => answer !== "yes");
  expectAnswers(foreign, { yes: refusesOwn ? null : "origin-unchecked" });
  expectAnswers(own, { "": "own-origin-refused" });
  expectAnswers(alike, { "": "origin-half-checked" });
}

// What step 11's checks do with passwords.ts and sessions.ts.
import "./crypto-spies.ts";
import { hashPassword, isRightPassword } from "#learner/11-sign-in-and-roles/passwords.ts";
import { findSession, isOwnOrigin, startSession } from "#learner/11-sign-in-and-roles/sessions.ts";
import type { Session } from "../../../../shared/chat/service/account-store.ts";
import { memoryAccountStore } from "../../../../shared/chat/service/memory-account-store.ts";
import { pass, steady } from "../../../../shared/checker/scenarios/trials/surroundings.ts";
import { aMoment, serveTrials } from "../../../../shared/checker/scenarios/trials/trial-server.ts";
import { calls, spying } from "./crypto-spies.ts";
import { bytesOf, faultSince, SPELLINGS } from "./password-causes.ts";

const PASSWORD = "correct: horse, é";
const LOADED_AT = Date.now();

/** What isRightPassword said of the right password, and why if that is wrong. */
export interface Answer {
  answer: string;
  fault?: ReturnType<typeof faultSince>;
}

/** Hashes a password. Gives a function that checks that same password, and says what went wrong. */
async function hashed(password: string, cost: number) {
  const stored = await hashPassword(password, cost);
  const made = calls.hashes.at(-1);
  async function check(): Promise<Answer> {
    calls.hashes.length = calls.comparisons.length = 0;
    try {
      const answer = `${await isRightPassword(password, stored)}`;
      return { answer, fault: answer === "false" ? faultSince(made) : undefined };
    } catch (error) {
      const fault = faultSince(made);
      // With no sign of its cause, the error's own line says more.
      if (!fault || /not called/.test(fault[1])) throw error;
      return { answer: `throws ${error}`, fault };
    }
  }
  return { stored, check };
}

/** Whether the secret can be read from the text, as it is or in a common spelling of bytes. */
function reveals(text: unknown, secret: string): boolean {
  const spellings = (["utf8", ...SPELLINGS] as const).map((spelling) =>
    Buffer.from(secret).toString(spelling).replace(/=+$/, ""),
  );
  return spellings.some((spelling) => `${text}`.includes(spelling));
}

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

const trials = {
  async hashing() {
    Math.random = () => 0.5;
    const stored: string[] = [];
    for (const cost of [3, 3, 5]) stored.push(await hashPassword(PASSWORD, cost));
    return {
      stored,
      costs: calls.hashes.map(({ cost }) => cost),
      salts: calls.hashes.map(({ salt }) => bytesOf(salt).toString("hex")),
      revealed: stored.some((text) => reveals(text, PASSWORD)),
    };
  },

  async comparing() {
    const old = await hashed(PASSWORD, 3);
    const right = await old.check();
    if (right.answer !== "true") return { right };
    const isSafe = calls.comparisons.length > 0;
    const answers = async (password: string) => `${await isRightPassword(password, old.stored)}`;
    const wrong = [await answers("wrong horse"), await answers(`${PASSWORD}!`)];
    wrong.push(await answers(old.stored));
    const alike = [await answers(PASSWORD.toUpperCase()), await answers(`${PASSWORD} `)];
    const newer = await hashed(" Another one ", 10);
    const [later, costly] = [await old.check(), await newer.check()];
    const both = await Promise.all(["one", "two"].map((password) => hashPassword(password, 3)));
    const together = [await isRightPassword("one", both[0]), await isRightPassword("two", both[1])];
    return { right, isSafe, wrong, alike, later, costly, together };
  },

  async tokens() {
    const { tokens, stored } = await threeSessions();
    return {
      tokens: tokens.slice(0, 2),
      storedFor: stored.map((session) => `${session?.accountId}`),
      hasKeys: stored.every((session) => session?.tokenHash !== undefined),
      lastsMs: [stored[0], stored[2]].map((session) => `${session?.expiresAt - Date.now()}`),
      isFromLoading: stored[0]?.expiresAt === LOADED_AT + 60_000,
      revealed: reveals(JSON.stringify(stored), `${tokens[0]}`),
    };
  },

  async owners() {
    const { tokens, stored, owner, lookUps } = await threeSessions();
    return {
      owners: await Promise.all([...tokens, "made-up"].map((token) => owner(`${token}`))),
      lookUps: { ...lookUps },
      stolen: await owner(`${stored[0]?.tokenHash}`),
    };
  },

  async slowStore() {
    let isStored = false;
    async function addSession(): Promise<void> {
      await aMoment();
      isStored = true;
    }
    await startSession({ ...(await storeOnTrial()).accounts, addSession }, "ana", 60);
    return `startSession ends ${isStored ? "after" : "before"} the session is stored`;
  },

  async expiry() {
    const { accounts, stored, owner } = await storeOnTrial();
    const [token, other] = [
      await startSession(accounts, "ana", 60),
      await startSession(accounts, "ana", 60),
    ];
    const isStoredRight =
      (await owner(other)) === "ana" && stored[0]?.expiresAt === Date.now() + 60_000;
    await accounts.removeSession(stored[1]?.tokenHash);
    const signedOut = await owner(other);
    await pass(59_000);
    const before = await owner(token);
    await pass(2000);
    const owners = [`at 59 s: ${before}`, `at 61 s: ${await owner(token)}`];
    // Code that read the time only once still knows that this one is over.
    await accounts.addSession({ ...stored[0], expiresAt: LOADED_AT - 1000 });
    return { isStoredRight, signedOut, owners, knowsOldOnes: (await owner(token)) === "nobody" };
  },

  origins() {
    const ask = (host: string) => (origin?: string) => {
      const what = `${origin ?? "no origin"}, for ${host}`;
      try {
        return `${what}: ${isOwnOrigin(origin, host) ? "yes" : "no"}`;
      } catch (error) {
        return `${what}: throws ${error}`;
      }
    };
    const [deployed, local] = [ask("chat.example"), ask("localhost:3000")];
    const alike = [
      "https://chat.example.evil.example",
      "https://evil-chat.example",
      "https://chat-example",
      "https://evil.chat.example",
      "https://chat.example:8443",
      "http://localhost:3000",
      "null",
    ];
    return {
      foreign: deployed("https://evil.example"),
      own: [
        ...["https://chat.example", "http://chat.example"].map(deployed),
        ...["http://localhost:3000", "https://localhost:3000", undefined].map(local),
      ],
      alike: [...alike.map(deployed), ...["http://localhost:4000", "http://localhost"].map(local)],
    };
  },
};

export type SignInTrials = typeof trials;
serveTrials(trials, steady, spying);

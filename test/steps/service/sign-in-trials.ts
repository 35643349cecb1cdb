// What step 11's checks do with passwords.ts and sessions.ts.
import crypto from "node:crypto";
import { syncBuiltinESMExports } from "node:module";
import { hashPassword, isRightPassword } from "learner/passwords.ts";
import { findSession, isOwnOrigin, startSession } from "learner/sessions.ts";
import { memoryAccountStore } from "../../../shared/chat/service/memory-account-store.ts";
import { pass, steady } from "./surroundings.ts";
import { aMoment, serveTrials } from "./trial-server.ts";

const PASSWORD = "correct: horse, é";

/** Gives the cost of each scrypt hash that `work` made without holding the server up. */
async function costsDuring(work: () => Promise<unknown>): Promise<number[]> {
  const { scrypt } = crypto;
  const costs: number[] = [];
  crypto.scrypt = (...args) => {
    costs.push(Math.log2(args[3].N ?? args[3].cost ?? 16_384));
    scrypt(...args);
  };
  syncBuiltinESMExports();
  try {
    await work();
  } finally {
    crypto.scrypt = scrypt;
    syncBuiltinESMExports();
  }
  return costs;
}

/** Whether the secret can be read from the text, as it is or in a common spelling of bytes. */
function reveals(text: unknown, secret: string): boolean {
  const spellings = (["utf8", "hex", "base64", "base64url"] as const).map((spelling) =>
    Buffer.from(secret).toString(spelling).replace(/=+$/, ""),
  );
  return spellings.some((spelling) => `${text}`.includes(spelling));
}

async function storeOnTrial() {
  const [store, stored] = [memoryAccountStore(), []];
  for (const id of ["ana", "ben"]) {
    await store.addAccount({ id, name: id, passwordHash: "", role: "member" });
  }
  const addSession = (session) => stored.push(session) && store.addSession(session);
  const accounts = { ...store, addSession };
  const owner = async (token: string) =>
    (await findSession(accounts, token))?.accountId ?? "nobody";
  return { accounts, stored, owner };
}

const trials = {
  async hashing() {
    Math.random = () => 0.5;
    const stored: string[] = [];
    const costs = await costsDuring(async () => {
      for (const cost of [3, 3, 5]) stored.push(await hashPassword(PASSWORD, cost));
    });
    return { stored, costs, revealed: stored.some((text) => reveals(text, PASSWORD)) };
  },

  async comparing() {
    const old = await hashPassword(PASSWORD, 3);
    const answers = async (password: string) => `${await isRightPassword(password, old)}`;
    const right = await answers(PASSWORD);
    const wrong = [await answers("wrong horse"), await answers(`${PASSWORD}!`), await answers(old)];
    const alike = [await answers(PASSWORD.toUpperCase()), await answers(`${PASSWORD} `)];
    const costly = await hashPassword("another one", 10);
    const later = await answers(PASSWORD);
    return { right, wrong, alike, later, costly: await isRightPassword("another one", costly) };
  },

  async tokens() {
    Math.random = () => 0.5;
    const { accounts, stored, owner } = await storeOnTrial();
    const tokens = [
      await startSession(accounts, "ana", 60),
      await startSession(accounts, "ana", 60),
    ];
    const bens = await startSession(accounts, "ben", 60);
    return {
      tokens,
      lastsMs: stored[0]?.expiresAt - Date.now(),
      revealed: reveals(JSON.stringify(stored), `${tokens[0]}`),
      stolen: await owner(`${stored[0]?.tokenHash}`),
      owners: await Promise.all([...tokens, bens, "made-up"].map((token) => owner(`${token}`))),
    };
  },

  async slowStore() {
    let isStored = false;
    async function addSession() {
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
    await owner(other);
    await accounts.removeSession(stored[1].tokenHash);
    const signedOut = await owner(other);
    await pass(59_000);
    const before = await owner(token);
    await pass(2000);
    return { signedOut, owners: [`at 59 s: ${before}`, `at 61 s: ${await owner(token)}`] };
  },

  origins() {
    const ask = (host: string) => (origin?: string) => {
      try {
        return `${origin ?? "no origin"}: ${isOwnOrigin(origin, host) ? "yes" : "no"}`;
      } catch {
        return `${origin ?? "no origin"}: throws`;
      }
    };
    const [deployed, local] = [ask("chat.example"), ask("localhost:3000")];
    const alike = [
      "https://chat.example.evil.example",
      "https://evil-chat.example",
      "https://chat-example",
      "null",
    ];
    return {
      foreign: deployed("https://evil.example"),
      own: [deployed("https://chat.example"), local("http://localhost:3000"), local(undefined)],
      alike: [...alike.map(deployed), local("http://localhost:4000")],
    };
  },
};

serveTrials(trials, steady);

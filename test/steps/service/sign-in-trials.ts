// What step 11's checks do with passwords.ts, sessions.ts and guard.ts.
import crypto from "node:crypto";
import { syncBuiltinESMExports } from "node:module";
import { createGuard, isAuthor, mayEnter, mayUseName } from "learner/guard.ts";
import { hashPassword, isRightPassword } from "learner/passwords.ts";
import { findSession, isOwnOrigin, startSession } from "learner/sessions.ts";
import { memoryAccountStore } from "../../../shared/chat/service/memory-account-store.ts";
import { pass, steady } from "./surroundings.ts";
import { serveTrials } from "./trial-server.ts";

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

function storeOnTrial() {
  const [store, stored] = [memoryAccountStore(), []];
  const addSession = (session) => stored.push(session) && store.addSession(session);
  const accounts = { ...store, addSession };
  const owner = async (token: string) =>
    (await findSession(accounts, token))?.accountId ?? "nobody";
  return { accounts, stored, owner };
}

/** What the learner's guard does with a member's call of "sing". */
async function guarded(permissions: object[], role = "member"): Promise<string> {
  const all = permissions.map((each) => ({ roles: ["member"], methods: ["sing"], ...each }));
  const call = { method: "sing", params: {}, caller: {} };
  const attempt = { role, params: {} };
  let runs = 0;
  const next = async (passed) => (++runs && passed?.method === "sing" ? "a song" : "another call");
  try {
    const result = await createGuard(all, async () => attempt)(call, next);
    return runs === 1 && result === "a song"
      ? "goes on"
      : `runs ${runs === 1 ? "once" : `${runs} times`}, and gives ${result}`;
  } catch (error) {
    return `${runs > 0 ? "runs, and then " : ""}${error?.code ?? "throws"}: ${error?.message}`;
  }
}

/** Each case is a list of permissions, and each of those is given as its rules. */
function cases(all: Record<string, unknown[][]>): Promise<string[]> {
  const lines = Object.entries(all).map(
    async ([what, permissions]) =>
      `${what}: ${await guarded(permissions.map((when) => ({ when })))}`,
  );
  return Promise.all(lines);
}

function breaks(): Promise<never> {
  const broken = Promise.reject(new Error("The store is down."));
  // A guard that does not await its rules is told of that, and not of a crash.
  broken.catch(() => {});
  return broken;
}

/** Ana and Ben have accounts, and only Ana is in private-club. */
async function verdicts(rule, attempts: Record<string, object>): Promise<string[]> {
  const accounts = memoryAccountStore();
  for (const name of ["Ana", "Ben"]) {
    await accounts.addAccount({ id: name.toLowerCase(), name, passwordHash: "", role: "member" });
  }
  await accounts.addPrivateRoom({ name: "private-club", ownerId: "cy" });
  await accounts.addMember("private-club", "ana");
  const lines: string[] = [];
  for (const [what, attempt] of Object.entries(attempts)) {
    const reason = await rule({ accounts, params: {}, ...attempt });
    const isReason = typeof reason === "string" && reason !== "";
    lines.push(`${what}: ${reason === undefined ? "yes" : isReason ? "no" : `gives ${reason}`}`);
  }
  return lines;
}

const guest = { role: "guest" };
const [ana, ben] = ["ana", "ben"].map((accountId) => ({ role: "member", accountId }));
const into = (room: string) => ({ params: { room } });
const named = (user: string) => ({ params: { user } });
const on = (message: object) => ({ params: { id: "1" }, message: { id: "1", ...message } });
const [agrees, objects] = [() => undefined, () => "Not today."];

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
    await hashPassword("another one", 5);
    return { right, wrong, later: await answers(PASSWORD) };
  },

  async tokens() {
    Math.random = () => 0.5;
    const { accounts, stored, owner } = storeOnTrial();
    const tokens = [
      await startSession(accounts, "ana", 60),
      await startSession(accounts, "ana", 60),
    ];
    const bens = await startSession(accounts, "ben", 60);
    return {
      tokens,
      revealed: reveals(JSON.stringify(stored), `${tokens[0]}`),
      stolen: await owner(`${stored[0]?.tokenHash}`),
      owners: await Promise.all([...tokens, bens, "made-up"].map((token) => owner(`${token}`))),
    };
  },

  async expiry() {
    const { accounts, stored, owner } = storeOnTrial();
    const [token, other] = [
      await startSession(accounts, "ana", 60),
      await startSession(accounts, "ana", 60),
    ];
    const lastsMs = stored[0].expiresAt - Date.now();
    await owner(other);
    await accounts.removeSession(stored[1].tokenHash);
    const signedOut = await owner(other);
    await pass(59_000);
    const before = await owner(token);
    await pass(2000);
    return { lastsMs, signedOut, owners: [`at 59 s: ${before}`, `at 61 s: ${await owner(token)}`] };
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
    const alike = ["https://chat.example.evil.example", "https://evil-chat.example", "null"];
    return {
      foreign: deployed("https://evil.example"),
      own: [deployed("https://chat.example"), local("http://localhost:3000"), local(undefined)],
      alike: [...alike.map(deployed), local("http://localhost:4000")],
    };
  },

  permissions: async () => ({
    allowed: await guarded([{}]),
    otherRole: await guarded([{ roles: ["guest", "moderator"] }]),
    unlisted: await guarded([{ methods: ["dance", "singalong"] }]),
    mixed: await guarded([{ methods: ["dance"] }, { roles: ["moderator"] }]),
    guest: await guarded([{}], "guest"),
  }),

  rules: async () => ({
    plain: await cases({ "a rule agrees": [[agrees]], "a rule objects": [[objects]] }),
    slow: await cases({
      "an async rule agrees": [[async () => agrees()]],
      "an async rule objects": [[async () => objects()]],
    }),
    both: await cases({
      "the first of two rules objects": [[objects, agrees]],
      "the second of two rules objects": [[agrees, objects]],
    }),
    either: await cases({
      "the first of two permissions allows it": [[], [objects]],
      "the second of two permissions allows it": [[objects], []],
      "both permissions allow it": [[], []],
    }),
    broken: await guarded([{ when: [breaks] }]),
  }),

  entering: async () => ({
    open: await verdicts(mayEnter, {
      "a guest, cats": { ...guest, ...into("cats") },
      "Ana, private-club": { ...ana, ...into("private-club") },
    }),
    closed: await verdicts(mayEnter, {
      "a guest": { ...guest, ...into("private-club") },
      Ben: { ...ben, ...into("private-club") },
      "a moderator": { ...ben, role: "moderator", ...into("private-club") },
      "Ana, private-unmade": { ...ana, ...into("private-unmade") },
    }),
    alike: await verdicts(mayEnter, {
      "Ana, private-Club, with a capital C": { ...ana, ...into("private-Club") },
    }),
    byMessage: await verdicts(mayEnter, {
      "Ben, a message in private-club": { ...ben, ...on({ room: "private-club" }) },
      "Ana, a message in private-club": { ...ana, ...on({ room: "private-club" }) },
      "Ben, a message in cats": { ...ben, ...on({ room: "cats" }) },
      "Ben, a message in private-club, while params.room is cats": {
        ...ben,
        ...on({ room: "private-club" }),
        params: { id: "1", room: "cats" },
      },
    }),
  }),

  names: async () => ({
    plain: await verdicts(mayUseName, {
      "a guest as Cy": { ...guest, ...named("Cy") },
      "a guest as ana": { ...guest, ...named("ana") },
      "Ana as ana": { ...ana, ...named("ana") },
      "Ben as ana": { ...ben, ...named("ana") },
      "Ben as Cy": { ...ben, ...named("Cy") },
    }),
    alike: await verdicts(mayUseName, {
      "Ana as Ana": { ...ana, ...named("Ana") },
      'a guest as " ANA "': { ...guest, ...named(" ANA ") },
      "a guest as Ana with an invisible character": { ...guest, ...named("An\u200ba") },
    }),
  }),

  authors: () =>
    verdicts(isAuthor, {
      "Ana, her own": { ...ana, ...on({ user: "Ana", authorId: "ana" }) },
      "Ben, Ana's": { ...ben, ...on({ user: "Ana", authorId: "ana" }) },
      "Ana, one that a guest once sent as ana": { ...ana, ...on({ user: "ana" }) },
      "a guest, another guest's": { ...guest, ...on({ user: "Cy" }) },
    }),
};

serveTrials(trials, steady);

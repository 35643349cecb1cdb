// What step 11's checks do with guard.ts.
import { createGuard, isAuthor, mayEnter, mayUseName } from "learner/guard.ts";
import { memoryAccountStore } from "../../../shared/chat/service/memory-account-store.ts";
import { steady } from "./surroundings.ts";
import { serveTrials } from "./trial-server.ts";

/** The learner's guard. Unless a permission says otherwise, it lets members call "sing". */
function guardWith(permissions: object[], role = "member") {
  const all = permissions.map((each) => ({ roles: ["member"], methods: ["sing"], ...each }));
  return createGuard(all, async () => ({ role, params: {} }));
}

const guarded = (permissions: object[], role?: string) => through(guardWith(permissions, role));

/** What a guard does with a call. */
async function through(guard, method = "sing"): Promise<string> {
  let runs = 0;
  const next = async (passed) => (++runs && passed?.method === "sing" ? "a song" : "another call");
  try {
    const result = await guard({ method, params: {}, caller: {} }, next);
    if (result instanceof Error) return "the refusal is returned, and not thrown";
    return runs === 1 && result === "a song"
      ? "goes on"
      : `runs ${runs === 1 ? "once" : `${runs} times`}, and gives ${result}`;
  } catch (error) {
    // Where no rule gave a reason, any sentence will do.
    const isOwnWords = error?.code && !error.message.includes(objects());
    const how = isOwnWords ? error.code : `${error?.code ?? "throws"}: ${error?.message}`;
    return `${runs > 0 ? "runs, and then " : ""}${how}`;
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
    kept: await guarded([{ when: [objects] }, { methods: ["dance"] }]),
    broken: await guarded([{ when: [breaks] }]),
  }),

  moderators: async () => [
    `a rule objects: ${await guarded([{ roles: ["moderator"], when: [objects] }], "moderator")}`,
    `only members may: ${await guarded([{}], "moderator")}`,
  ],

  async twoCalls() {
    const guard = guardWith([{ when: [objects] }]);
    return [`sing: ${await through(guard)}`, `then dance: ${await through(guard, "dance")}`];
  },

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
    spelled: await verdicts(mayEnter, {
      "a guest, Private-club, with a capital P": { ...guest, ...into("Private-club") },
      'a guest, " private-club", with a space': { ...guest, ...into(" private-club") },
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
      "Ben, a moderator, as ben": { ...ben, role: "moderator", ...named("ben") },
      "Ben, a moderator, as ana": { ...ben, role: "moderator", ...named("ana") },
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

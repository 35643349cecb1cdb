// What step 11's checks do with guard.ts.
import { inspect } from "node:util";
import {
  createGuard,
  isAuthor,
  mayEnter,
  mayUseName,
} from "#learner/11-sign-in-and-roles/guard.ts";
import type { Call, Interceptor } from "../../../../shared/chat/calls/call.ts";
import { CallError } from "../../../../shared/chat/calls/call-error.ts";
import type { Message } from "../../../../shared/chat/calls/messages.ts";
import type {
  AccessRule,
  Attempt,
  Permission,
  Role,
} from "../../../../shared/chat/service/access.ts";
import { memoryAccountStore } from "../../../../shared/chat/service/memory-account-store.ts";
import type { Caller, ServerCall } from "../../../../shared/chat/service/service.ts";
import { steady } from "../../../../shared/checker/scenarios/trials/surroundings.ts";
import {
  factory,
  isSlip,
  serveTrials,
} from "../../../../shared/checker/scenarios/trials/trial-server.ts";

type Guard = Interceptor<ServerCall>;
type Permissions = Partial<Permission>[];
/** What a case says of an attempt. */
type Case = Partial<Attempt> & Pick<Attempt, "role">;

/** The learner's guard. Unless a permission says otherwise, it lets members call "sing". */
function guardWith(permissions: Permissions, role: Role = "member"): Guard {
  const all = permissions.map(
    (each): Permission => ({ roles: ["member"], methods: ["sing"], ...each }),
  );
  const accounts = memoryAccountStore();
  return factory("createGuard", createGuard)(all, async () => ({ role, params: {}, accounts }));
}

const guarded = (permissions: Permissions, role?: Role) => through(guardWith(permissions, role));

/** The words of a rule, or what was given to `refusal` in their place. */
const TELLING = /Not today|was not given|\[object Promise\]|^(member|guest)$/;

/** What a guard does with a call. */
async function through(guard: Guard, method = "sing", failure?: Error): Promise<string> {
  const caller: Caller = { transport: "http", id: "singer", address: "127.0.0.1" };
  let runs = 0;
  const ran = (): string => `runs ${runs === 1 ? "once" : `${runs} times`}`;
  async function next(passed?: Call): Promise<string> {
    runs++;
    if (failure) throw failure;
    return passed?.method === method ? "a song" : "another call";
  }
  try {
    const result = await guard({ method, params: {}, caller }, next);
    if (result instanceof Error) return "the refusal is returned, and not thrown";
    if (runs === 0) return "nothing is thrown, and next is not called";
    return runs === 1 && result === "a song" ? "goes on" : `${ran()}, and gives ${result}`;
  } catch (error) {
    if (isSlip(error)) throw error;
    // Where no rule gave a reason, any sentence will do.
    const { code, message }: { code?: string; message?: string } = Object(error);
    const how =
      code && !TELLING.test(`${message}`) ? code : `${code ?? "throws"}: ${message ?? error}`;
    return runs > 0 ? `${ran()}, and then ${how}` : `${how}`;
  }
}

/** The simplest case, unless only its missing `when` stops the guard. */
async function withNoRules(): Promise<string> {
  try {
    return await guarded([{}]);
  } catch (error) {
    await guarded([{ when: [] }]);
    return `throws ${error}`;
  }
}

/** Each case is a list of permissions, and each of those is given as its rules. */
function cases(all: Record<string, AccessRule[][]>): Promise<string[]> {
  const lines = Object.entries(all).map(
    async ([what, permissions]) =>
      `${what}: ${await guarded(permissions.map((when) => ({ when })))}`,
  );
  return Promise.all(lines);
}

/** A rule that throws, and then these permissions. Gives nothing if that rule is never asked. */
async function withBrokenRule(more: Permissions): Promise<string | undefined> {
  let isAsked = false;
  function breaks(): Promise<never> {
    isAsked = true;
    const broken = Promise.reject(new Error("The store is down."));
    // A guard that does not await its rules is told of that, and not of a crash.
    broken.catch(() => {});
    return broken;
  }
  const seen = await guarded([{ when: [breaks] }, ...more]);
  return isAsked ? seen : undefined;
}

/** Ana and Ben have accounts, and only Ana is in private-club. */
async function verdicts(rule: AccessRule, attempts: Record<string, Case>): Promise<string[]> {
  const accounts = memoryAccountStore();
  for (const name of ["Ana", "Ben"]) {
    await accounts.addAccount({ id: name.toLowerCase(), name, passwordHash: "", role: "member" });
  }
  await accounts.addPrivateRoom({ name: "private-club", ownerId: "cy" });
  await accounts.addMember("private-club", "ana");
  const asked: string[] = [];
  const isMember = (...args: [string, string]) => {
    asked.push(
      `accounts.isMember(${args.map((arg) => JSON.stringify(arg) ?? `${arg}`).join(", ")})`,
    );
    return accounts.isMember(...args);
  };
  const lines: string[] = [];
  for (const [what, attempt] of Object.entries(attempts)) {
    const reason = await rule({ accounts: { ...accounts, isMember }, params: {}, ...attempt });
    const isReason = typeof reason === "string" && reason !== "";
    const answer = reason === undefined ? "yes" : isReason ? "no" : `gives ${inspect(reason)}`;
    lines.push([`${what}: ${answer}`, ...asked.splice(0)].join("\nIt asked "));
  }
  return lines;
}

const guest: Case = { role: "guest" };
const [ana, ben] = ["ana", "ben"].map((accountId): Case => ({ role: "member", accountId }));
const into = (room: string) => ({ params: { room } });
const named = (user: string) => ({ params: { user } });
/** The message has only the fields that the rule is about. */
const on = (fields: Partial<Message>) => ({
  params: { id: "1" },
  message: { id: "1", ...fields } as Message,
});
const agrees = (attempt?: Attempt) =>
  attempt?.role ? undefined : "The rule was not given the attempt.";
const objects = () => "Not today.";

const trials = {
  async permissions() {
    const allowed = await withNoRules();
    if (allowed !== "goes on") return { allowed };
    const gone = new CallError("not-found", "No such song.");
    return {
      allowed,
      otherRole: await guarded([{ roles: ["guest", "moderator"] }]),
      unlisted: await guarded([{ methods: ["dance", "singalong"] }]),
      mixed: await guarded([{ methods: ["dance"] }, { roles: ["moderator"] }]),
      guest: await guarded([{}], "guest"),
      among: await guarded([{ roles: ["member", "guest"], methods: ["dance", "sing"] }], "guest"),
      last: await guarded([{ methods: ["dance"] }, { roles: ["moderator"] }, {}]),
      failing: await through(guardWith([{}, {}]), "sing", gone),
    };
  },

  rules: async () => ({
    plain: await cases({ "a rule agrees": [[agrees]], "a rule objects": [[objects]] }),
    slow: await cases({
      "an async rule agrees": [[async (attempt) => agrees(attempt)]],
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
      "the rule of the first objects, and that of the second agrees": [[objects], [agrees]],
    }),
    kept: await guarded([{ when: [objects] }, { methods: ["dance"] }]),
    foreign: await guarded([{ methods: ["dance"], when: [objects] }, {}]),
    broken: await withBrokenRule([]),
    brokenFirst: await withBrokenRule([{ when: [agrees] }]),
  }),

  moderators: async () => [
    `a rule objects: ${await guarded([{ roles: ["moderator"], when: [objects] }], "moderator")}`,
    `only members may: ${await guarded([{}], "moderator")}`,
  ],

  async twoCalls() {
    const guard = guardWith([{ when: [objects] }]);
    const alone = await through(guard, "dance");
    const lines = [`sing: ${await through(guard)}`, `then dance: ${await through(guard, "dance")}`];
    return { alone, lines };
  },

  entering: async () => ({
    open: await verdicts(mayEnter, {
      "a guest, cats": { ...guest, ...into("cats") },
      "Ben, cats": { ...ben, ...into("cats") },
    }),
    inside: await verdicts(mayEnter, {
      "Ana, private-club": { ...ana, ...into("private-club") },
      "Ana as a moderator, private-club": { ...ana, role: "moderator", ...into("private-club") },
    }),
    closed: await verdicts(mayEnter, {
      "a guest, private-club": { ...guest, ...into("private-club") },
      "Ben, private-club": { ...ben, ...into("private-club") },
      "Ben as a moderator, private-club": { ...ben, role: "moderator", ...into("private-club") },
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
      "Ben, a moderator, as Cy": { ...ben, role: "moderator", ...named("Cy") },
      "Ben, a moderator, as ben": { ...ben, role: "moderator", ...named("ben") },
      "Ben, a moderator, as ana": { ...ben, role: "moderator", ...named("ana") },
    }),
    alike: await verdicts(mayUseName, {
      "Ana as Ana": { ...ana, ...named("Ana") },
      "Ana as Ana with an invisible character": { ...ana, ...named("An\u200ba") },
      'a guest as " ANA "': { ...guest, ...named(" ANA ") },
      "a guest as Ana with an invisible character": { ...guest, ...named("An\u200ba") },
    }),
  }),

  authors: () =>
    verdicts(isAuthor, {
      "Ana, her own": { ...ana, ...on({ user: "Ana", authorId: "ana" }) },
      "Ben, Ana's": { ...ben, ...on({ user: "Ana", authorId: "ana" }) },
      "Ana, one that a guest once sent as ana": { ...ana, ...on({ user: "ana" }) },
      "Ben, a moderator, Ana's": {
        ...ben,
        role: "moderator",
        ...on({ user: "Ana", authorId: "ana" }),
      },
      "a guest, Ana's": { ...guest, ...on({ user: "Ana", authorId: "ana" }) },
      "a guest, another guest's": { ...guest, ...on({ user: "Cy" }) },
    }),
};

export type GuardTrials = typeof trials;
serveTrials(trials, steady);

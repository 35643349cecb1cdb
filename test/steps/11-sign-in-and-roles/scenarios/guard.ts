import { createGuard } from "#learner/11-sign-in-and-roles/guard.ts";
import type { Call, Interceptor } from "../../../../shared/chat/calls/call.ts";
import { CallError } from "../../../../shared/chat/calls/call-error.ts";
import type { AccessRule, Permission, Role } from "../../../../shared/chat/service/access.ts";
import { memoryAccountStore } from "../../../../shared/chat/service/memory-account-store.ts";
import type { Caller, ServerCall } from "../../../../shared/chat/service/service.ts";
import {
  expectThat,
  factory,
  isSlip,
  trying,
} from "../../../../shared/checker/scenarios/trials/kit.ts";
import { type Answer, type Causes, expectAnswers } from "./answers.ts";

type Guard = Interceptor<ServerCall>;
type Permissions = Partial<Permission>[];

const [GOES_ON, FORBIDDEN, NOT_TODAY] = ["goes on", "forbidden", "forbidden: Not today."];

/** For a call that should go on. */
const ifRefused = (mistake: string): Causes => ({ runs: "allowed-call-lost", "": mistake });
/** For a call that should be refused. */
const ifLetIn = (mistake: string): Causes => ({
  [GOES_ON]: mistake,
  "the refusal": "refusal-not-thrown",
  nothing: "refusal-not-thrown",
  forbidden: "wrong-refusal",
  unauthenticated: "wrong-refusal",
  throws: "wrong-refusal",
});

const agrees: AccessRule = (attempt) =>
  attempt?.role ? undefined : "The rule was not given the attempt.";
const objects = () => "Not today.";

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

export async function refusesByDefault(): Promise<void> {
  trying('A member calls "sing". No permission has a `when`.');
  const expectOne = (what: string, answer: string, wanted: string, causes: Causes) =>
    expectAnswers([[what, answer, wanted]], causes);
  const [ifAllowed, ifUnfit] = [
    ifRefused("allowed-call-refused"),
    ifLetIn("permission-half-checked"),
  ];

  const allowed = await guarded([{}]).catch(async (error) => {
    // If this throws too, the missing `when` is not the cause.
    await guarded([{ when: [] }]);
    return `throws ${error}`;
  });
  expectOne("members may sing", allowed, GOES_ON, {
    "throws ": "when-may-be-missing",
    ...ifAllowed,
  });
  const others = await guarded([{ roles: ["guest", "moderator"] }]);
  expectOne("only others may", others, FORBIDDEN, ifUnfit);

  const unlisted = await guarded([{ methods: ["dance", "singalong"] }]);
  const mixed = await guarded([{ methods: ["dance"] }, { roles: ["moderator"] }]);
  const ifUnlisted = ifLetIn(mixed === GOES_ON ? "permission-half-checked" : "allowed-by-default");
  expectOne('"sing" is not listed', unlisted, FORBIDDEN, ifUnlisted);
  expectOne("the role is in one permission, the method in another", mixed, FORBIDDEN, ifUnfit);

  const guest = await guarded([{}], "guest");
  expectOne("a guest calls it, and only members may", guest, "unauthenticated", ifUnfit);
  const wide = await guarded([{ roles: ["member", "guest"], methods: ["dance", "sing"] }], "guest");
  expectOne(
    "a guest calls it, and members and guests may dance and sing",
    wide,
    GOES_ON,
    ifAllowed,
  );
  const last = await guarded([{ methods: ["dance"] }, { roles: ["moderator"] }, {}]);
  expectOne("only the third permission fits", last, GOES_ON, ifRefused("first-permission-decides"));

  const gone = await through(
    guardWith([{}, {}]),
    "sing",
    new CallError("not-found", "No such song."),
  );
  const what = 'two permissions allow it, and next throws "not-found"';
  expectOne(what, gone, "runs once, and then not-found", {});
}

/** Each case has one permission for each of its lists of rules. */
async function expectWithRules(causes: Causes, ...cases: [string, string, ...AccessRule[][]][]) {
  const answers = cases.map(async ([what, wanted, ...lists]): Promise<Answer> => {
    return [what, await guarded(lists.map((when) => ({ when }))), wanted];
  });
  expectAnswers(await Promise.all(answers), causes);
}

/** A rule that throws, and then these permissions. A guard need not ask that rule. */
async function expectStopped(what: string, more: Permissions): Promise<void> {
  trying(`A member calls "sing". ${what}`);
  let isAsked = false;
  function breaks(): Promise<never> {
    isAsked = true;
    const broken = Promise.reject(new Error("The store is down."));
    // A guard that does not await its rules is told of that, and not of a crash.
    broken.catch(() => {});
    return broken;
  }
  const end = await guarded([{ when: [breaks] }, ...more]);
  const isLetIn = isAsked && /^(goes on|runs)/.test(end);
  expectThat(!isLetIn, "error-lets-in", "that the call is stopped", `The call ${end}.`);
}

export async function needsEveryRule(): Promise<void> {
  trying('A member calls "sing", under permissions whose rules agree, or say "Not today."');
  const obeyed = { "forbidden: The rule": null, "": "rule-not-obeyed" };
  await expectWithRules(
    obeyed,
    ["a rule agrees", GOES_ON, [agrees]],
    ["a rule objects", NOT_TODAY, [objects]],
  );
  await expectWithRules(
    { "": "rule-not-awaited" },
    ["an async rule agrees", GOES_ON, [async (attempt) => agrees(attempt)]],
    ["an async rule objects", NOT_TODAY, [async () => objects()]],
  );
  await expectWithRules(
    { [GOES_ON]: "one-rule-is-enough", ...obeyed },
    ["the first of two rules objects", NOT_TODAY, [objects, agrees]],
    ["the second of two rules objects", NOT_TODAY, [agrees, objects]],
  );
  await expectWithRules(
    ifRefused("first-permission-decides"),
    ["the first of two permissions allows it", GOES_ON, [], [objects]],
    ["the second of two permissions allows it", GOES_ON, [objects], []],
    ["both permissions allow it", GOES_ON, [], []],
    ["the rule of the first objects, and that of the second agrees", GOES_ON, [objects], [agrees]],
  );
  const kept = await guarded([{ when: [objects] }, { methods: ["dance"] }]);
  const what = "a rule objects, and a permission for another method follows";
  expectAnswers([[what, kept, NOT_TODAY]], obeyed);
  const foreign = await guarded([{ methods: ["dance"], when: [objects] }, {}]);
  expectAnswers([["a rule of another method objects", foreign, GOES_ON]], {});

  await expectStopped("Its rule throws.", []);
  await expectStopped("A rule throws. Another permission allows it.", [{ when: [agrees] }]);
}

export async function holdsForModerators(): Promise<void> {
  trying('A moderator calls "sing".');
  const objected = await guarded([{ roles: ["moderator"], when: [objects] }], "moderator");
  const answers: Answer[] = [
    ["a rule objects", objected, NOT_TODAY],
    ["only members may", await guarded([{}], "moderator"), FORBIDDEN],
  ];
  expectAnswers(answers, { [GOES_ON]: "moderator-skips-guard" });
}

export async function keepsReasonsApart(): Promise<void> {
  trying('One guard, two calls. A rule objects to "sing". No permission names "dance".');
  const guard = guardWith([{ when: [objects] }]);
  const alone = await through(guard, "dance");
  const answers: Answer[] = [
    ["sing", await through(guard), NOT_TODAY],
    ["then dance", await through(guard, "dance"), FORBIDDEN],
  ];
  expectAnswers(answers, { [NOT_TODAY]: alone === FORBIDDEN ? "reason-shared" : null });
}

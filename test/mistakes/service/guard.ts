import type { Mistake } from "../../../shared/workbook/check/mistakes.ts";
import { editsOf } from "../edits.ts";

const guard = editsOf("guard.ts");
export const ASK_RULES = "await Promise.all(when.map((rule) => rule(attempt)))";
export const FIRST_REASON = "reasons.find((each) => each !== undefined)";
const GO_ON = "if (reason === undefined) return next(call);";
const REFUSE = "throw refusal(attempt.role, reason);";

export const guardMistakes: Mistake[] = [
  {
    id: "allowed-call-lost",
    why: "A call that is allowed must go on once, and its result must come back.",
    hints: [
      "What does your guard give back when all is well?",
      "Look at the line that calls next.",
      "Write return next(call). That also ends the loop.",
    ],
    wrong: [guard([GO_ON, "if (reason === undefined) { await next(call); return; }"])],
  },
  {
    id: "refusal-not-thrown",
    why: "refusal only makes an error. If you return it, the caller takes it for the result of a call that worked.",
    hints: [
      "How does an interceptor stop a call?",
      "Look at the word before refusal.",
      "Write throw refusal(attempt.role, reason).",
    ],
    wrong: [guard(["throw refusal(", "return refusal("])],
  },
  {
    id: "role-not-checked",
    why: "One and the same permission must name both the caller's role and the method. If none does, the call is refused.",
    hints: [
      "What stops a member from calling a moderator's method?",
      "Look at how you choose the permissions that fit this call.",
      "Skip a permission unless its roles include attempt.role and its methods include call.method. After the loop, throw refusal(attempt.role).",
    ],
    wrong: [guard(["!roles.includes(attempt.role) || ", ""])],
  },
  {
    // https://github.com/maticzav/graphql-shield/issues/1340
    id: "allowed-by-default",
    why: "Someone will add a method and forget its permission. That must make it useless, and not open to all.",
    hints: [
      "What happens to a method that no permission names?",
      "Look at each way to reach next(call).",
      "Call next only inside the loop, for a permission that fits. The last line always throws.",
    ],
    wrong: [
      guard([
        REFUSE,
        `if (!permissions.some(({ methods }) => methods.includes(call.method))) return next(call);\n${REFUSE}`,
      ]),
    ],
  },
  {
    id: "rule-not-obeyed",
    why: "A rule gives undefined to agree, and a sentence to refuse. The caller should be told that sentence.",
    hints: [
      "What does a rule give when it has nothing against the call?",
      "Look at what you do with each rule's result, and at what you give to refusal.",
      "Keep the first result that is not undefined, and pass it on: refusal(attempt.role, reason).",
    ],
    wrong: [
      guard(["if (!roles.includes", "reason = undefined;\nif (!roles.includes"]),
      guard([REFUSE, "throw refusal(attempt.role);"]),
    ],
  },
  {
    id: "rule-not-awaited",
    why: "A rule that asks the store gives a promise. Until it is awaited, that is neither a reason nor undefined.",
    hints: [
      "What does an async function return?",
      "Look at where you call a rule. find, some and every do not wait for promises.",
      "Await each rule in a for…of loop, or all of them with Promise.all.",
    ],
    wrong: [
      guard([
        ASK_RULES,
        'when.map((rule) => rule(attempt)).filter((each) => typeof each === "string")',
      ]),
    ],
  },
  {
    id: "one-rule-is-enough",
    why: "The rules of one permission must all agree. Using your own name does not let you into a private room.",
    hints: [
      "One rule agrees and one objects. What should happen?",
      "Look at whether a later rule's result can replace an earlier one's.",
      "Go on only if no rule gave a reason.",
    ],
    wrong: [guard([FIRST_REASON, "reasons.at(-1)"])],
  },
  {
    id: "first-permission-decides",
    why: "Several permissions can fit one call, and any one of them is enough. A moderator is not the author, and may still delete.",
    hints: [
      "How many permissions name delete-message?",
      "Look at what you do when a permission's rule objects.",
      "Remember the reason, and try the next permission. Throw only after the last.",
    ],
    wrong: [guard([GO_ON, `${GO_ON}\nbreak;`])],
  },
  {
    id: "moderator-skips-guard",
    why: "A moderator gets past the permissions or their rules. They could read every private room, and write under any name.",
    hints: [
      "Where is it written what a moderator may do?",
      "Look for the word moderator in your guard.",
      "Take it out. permissions.ts already gives moderators what they need.",
    ],
    wrong: [
      guard([
        "let reason: Reason;",
        'if (attempt.role === "moderator") return next(call);\nlet reason;',
      ]),
    ],
  },
  {
    id: "reason-shared",
    why: "One call is refused with the reason of another. One guard serves all calls, and all users.",
    hints: [
      "How many copies of your variable are there when two people call at once?",
      "Look for a variable that is inside createGuard, but outside the function that it returns.",
      "Declare it inside async (call, next) => { … }.",
    ],
    wrong: [
      guard(["let reason: Reason;", ""], ["return async (call", "let reason;\nreturn async (call"]),
    ],
  },
  {
    id: "error-lets-in",
    why: "A rule that could not find out has not agreed. Otherwise every private room opens when the store is down.",
    hints: [
      "What does your guard do when a rule throws?",
      "Look for a catch.",
      "Do not catch it. The chain turns the error into a reply, and the call does not run.",
    ],
    wrong: [guard([ASK_RULES, `${ASK_RULES}.catch(() => [])`])],
  },
];

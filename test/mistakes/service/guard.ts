import type { Mistake } from "../../../shared/workbook/check/mistakes.ts";
import { editsOf } from "../edits.ts";

const guard = editsOf("guard.ts");
export const ASK_RULES = "await Promise.all(when.map((rule) => rule(attempt)))";
export const FIRST_REASON = "reasons.find((each) => each !== undefined)";
const GO_ON = "if (reason === undefined) return next(call);";
const ROOM = "message ? message.room : String(params.room)";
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
    wrong: [guard([REFUSE, "throw refusal(attempt.role);"])],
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
    id: "error-lets-in",
    why: "A rule that could not find out has not agreed. Otherwise every private room opens when the store is down.",
    hints: [
      "What does your guard do when a rule throws?",
      "Look for a catch.",
      "Do not catch it. The chain turns the error into a reply, and the call does not run.",
    ],
    wrong: [guard([ASK_RULES, `${ASK_RULES}.catch(() => [])`])],
  },
  {
    id: "private-room-open",
    why: "Anyone may enter a public room. A private one admits its members, and nobody else: not a moderator, and not the first to come.",
    hints: [
      "What does accounts.isMember give before you await it?",
      "Look at each way in which mayEnter returns undefined.",
      "Agree if the room is not private. Agree if there is an account, and await accounts.isMember says true. Otherwise give a reason.",
    ],
    wrong: [
      guard(["(await accounts.isMember(room, accountId))", "accounts.isMember(room, accountId)"]),
    ],
  },
  {
    id: "room-name-changed",
    why: "Names that differ by a capital are two rooms, each with its own members. nameKey is for the names of accounts.",
    hints: [
      "Ana makes private-club, and Ben makes private-Club. May she enter his?",
      "Look at the room's name that you give to accounts.isMember.",
      "Pass the name as it is, without nameKey or toLowerCase.",
    ],
    wrong: [guard(["isMember(room, accountId)", "isMember(nameKey(room), accountId)"])],
  },
  {
    id: "room-of-message-ignored",
    why: "react names a message, and its result is that message. Only the message can say which room it is in. Otherwise anyone who knows an id could read it.",
    hints: [
      "What is params.room in a call of react?",
      "Look at where mayEnter gets the room from.",
      "If the attempt has a message, use message.room.",
    ],
    wrong: [
      guard([ROOM, "String(params.room)"]),
      guard([ROOM, "String(params.room ?? message?.room)"]),
    ],
  },
  {
    id: "name-not-protected",
    why: "Someone who has signed in uses their own name, and no other. A guest uses any name that is not registered.",
    hints: [
      "Ben has signed in. What stops him from writing as Ana?",
      "Look at the two cases: with an accountId, and without.",
      "With one, the name's key must be that id. Without, await accounts.findAccount must find nothing.",
    ],
    wrong: [guard(['id === accountId ? undefined : "Use your own name."', "undefined"])],
  },
  {
    id: "name-compared-as-typed",
    why: "A space, a capital or an invisible character makes another text, which looks like the same name.",
    hints: [
      'Would a reader see the difference between "Ana" and "Ana "?',
      "Look at what you give to findAccount.",
      "An account's id is nameKey(name). Use nameKey on params.user too.",
    ],
    wrong: [guard(["nameKey(String(params.user))", "String(params.user).toLowerCase()"])],
  },
  {
    id: "wrong-author",
    why: "Only authorId says who wrote a message. A guest's message has none, and a guest has no accountId, so those two would be equal.",
    hints: [
      "Is undefined === undefined?",
      "Look at what you compare, and at what each side is for a guest.",
      "Agree only if there is an accountId, and message.authorId is the same.",
    ],
    wrong: [guard(["accountId !== undefined && message?.authorId", "message?.authorId"])],
  },
];

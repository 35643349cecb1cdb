export const guardMistakes = {
  "allowed-call-lost": {
    why: "A call that is allowed must go on once, and its result must come back.",
    hints: [
      "What does your guard give back when all is well?",
      "Look at the line that calls next.",
      "Write return next(call). That also ends the loop.",
    ],
  },
  "refusal-not-thrown": {
    why: "refusal only makes an error. Unless you throw it, the caller takes the call for one that worked.",
    hints: [
      "How does an interceptor stop a call?",
      "Look at the last line of your guard, and at the word before refusal.",
      "Write throw refusal(attempt.role, reason).",
    ],
  },
  "role-not-checked": {
    why: "One and the same permission must name both the caller's role and the method. If none does, the call is refused.",
    hints: [
      "What stops a member from calling a moderator's method?",
      "Look at how you choose the permissions that fit this call.",
      "Skip a permission unless its roles include attempt.role and its methods include call.method. After the loop, throw refusal(attempt.role).",
    ],
  },
  // https://github.com/maticzav/graphql-shield/issues/1340
  "allowed-by-default": {
    why: "Someone will add a method and forget its permission. That must make it useless, and not open to all.",
    hints: [
      "What happens to a method that no permission names?",
      "Look at each way to reach next(call).",
      "Call next only inside the loop, for a permission that fits. The last line always throws.",
    ],
  },
  "rule-not-obeyed": {
    why: "A rule gives undefined to agree, and a sentence to refuse. The caller should be told that sentence.",
    hints: [
      "What does a rule give when it has nothing against the call?",
      "Look at what you do with each rule's result, and at what you give to refusal.",
      "Keep the first result that is not undefined, and pass it on: refusal(attempt.role, reason).",
    ],
  },
  "rule-not-awaited": {
    why: "A rule that asks the store gives a promise. Until it is awaited, that is neither a reason nor undefined.",
    hints: [
      "What does an async function return?",
      "Look at where you call a rule. find, some and every do not wait for promises.",
      "Await each rule in a for…of loop, or all of them with Promise.all.",
    ],
  },
  "one-rule-is-enough": {
    why: "The rules of one permission must all agree. Using your own name does not let you into a private room.",
    hints: [
      "One rule agrees and one objects. What should happen?",
      "Look at whether a later rule's result can replace an earlier one's.",
      "Go on only if no rule gave a reason.",
    ],
  },
  "first-permission-decides": {
    why: "Several permissions can fit one call, and any one of them is enough. A moderator is not the author, and may still delete.",
    hints: [
      "How many permissions name delete-message?",
      "Look at what you do when a permission does not fit, or its rule objects.",
      "Remember the reason, and try the next permission. Throw only after the last.",
    ],
  },
  "moderator-skips-guard": {
    why: "A moderator gets past the permissions or their rules. They could read every private room, and write under any name.",
    hints: [
      "Where is it written what a moderator may do?",
      "Look for the word moderator in your guard.",
      "Take it out. permissions.ts already gives moderators what they need.",
    ],
  },
  "reason-shared": {
    why: "One call is refused with the reason of another. One guard serves all calls, and all users.",
    hints: [
      "How many copies of your variable are there when two people call at once?",
      "Look for a variable that is inside createGuard, but outside the function that it returns.",
      "Declare it inside async (call, next) => { … }.",
    ],
  },
  "error-lets-in": {
    why: "A rule that could not find out has not agreed. Otherwise every private room opens when the store is down.",
    hints: [
      "What does your guard do when a rule throws?",
      "Look for a catch, or for Promise.allSettled.",
      "Do not catch it. The chain turns the error into a reply, and the call does not run.",
    ],
  },
  "allowed-call-refused": {
    why: "A permission names this role and this method, and has no rules. The call must go on.",
    hints: [
      "Which line of your guard calls next, and what must be true to get there?",
      "Look at each test on the way. Is one of them the wrong way round? roles and methods are arrays.",
      "Skip a permission unless roles.includes(attempt.role) and methods.includes(call.method). If no rule gave a reason, return next(call).",
    ],
  },
  "when-may-be-missing": {
    why: "A permission with no rules has no `when` at all. Your guard works only if it has one.",
    hints: [
      "What is permission.when for the first entry in permissions.ts?",
      "Look at where you go through the rules.",
      "Use an empty array in its place: permission.when ?? [].",
    ],
  },
  "method-not-checked": {
    why: "A permission is only for the methods that it lists. Yours lets a role call a method that is not there.",
    hints: [
      "A member may sing. May they also set roles?",
      "Look at how you choose the permissions that fit this call.",
      "Skip a permission unless its methods include call.method.",
    ],
  },
  "wrong-refusal": {
    why: 'The call is refused, but with another error than refusal gives. A guest must get "unauthenticated", and anyone else "forbidden".',
    hints: [
      "How does the page know whether signing in would help?",
      "Look at what you throw, and at its arguments.",
      "Write throw refusal(attempt.role, reason), in that order.",
    ],
  },
} as const;

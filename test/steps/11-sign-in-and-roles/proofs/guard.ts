import { editsOf, type WrongPrograms } from "../../../support/edits.ts";

const guard = editsOf("guard.ts");
export const ASK_RULES = "await Promise.all(when.map((rule) => rule(attempt)))";
export const FIRST_REASON = "reasons.find((each) => each !== undefined)";
const GO_ON = "if (reason === undefined) return next(call);";
const REFUSE = "throw refusal(attempt.role, reason);";

export const guardMistakes = {
  "allowed-call-lost": [guard([GO_ON, "if (reason === undefined) { await next(call); return; }"])],
  "refusal-not-thrown": [
    guard(["throw refusal(", "return refusal("]),
    guard(["throw refusal(", "refusal("]),
  ],
  "permission-half-checked": [
    guard(["!roles.includes(attempt.role) || ", ""]),
    guard([" || !methods.includes(call.method)", ""]),
  ],
  "allowed-by-default": [
    guard([
      REFUSE,
      `if (!permissions.some(({ methods }) => methods.includes(call.method))) return next(call);\n${REFUSE}`,
    ]),
  ],
  "rule-not-obeyed": [
    guard(["if (!roles.includes", "reason = undefined;\nif (!roles.includes"]),
    guard([REFUSE, "throw refusal(attempt.role);"]),
  ],
  "rule-not-awaited": [
    guard([
      ASK_RULES,
      'when.map((rule) => rule(attempt)).filter((each) => typeof each === "string")',
    ]),
  ],
  "one-rule-is-enough": [guard([FIRST_REASON, "reasons.at(-1)"])],
  "first-permission-decides": [guard([GO_ON, `${GO_ON}\nbreak;`]), guard(["continue;", "break;"])],
  "moderator-skips-guard": [
    guard([
      "let reason: Reason;",
      'if (attempt.role === "moderator") return next(call);\nlet reason;',
    ]),
  ],
  "reason-shared": [
    guard(["let reason: Reason;", ""], ["return async (call", "let reason;\nreturn async (call"]),
  ],
  "error-lets-in": [
    guard([ASK_RULES, `${ASK_RULES}.catch(() => [])`]),
    guard([ASK_RULES, `${ASK_RULES}.catch(() => ["No."])`]),
  ],
  "allowed-call-refused": [
    guard(["!roles.includes", "roles.includes"]),
    guard(["!methods.includes(call.method)", "methods[0] !== call.method"]),
  ],
  "when-may-be-missing": [guard(["when = []", "when"])],
  "wrong-refusal": [
    guard([REFUSE, "throw refusal(reason, attempt.role);"]),
    guard([REFUSE, "throw new Error(reason);"]),
  ],
} satisfies WrongPrograms;

import type { Catalogue } from "../../../support/catalogue.ts";
import { editsOf } from "../../../support/edits.ts";
import { ASK_RULES, FIRST_REASON, guardMistakes } from "./guard.ts";
import { COMPARE, passwordMistakes } from "./passwords.ts";
import { ruleMistakes } from "./rules.ts";
import { OWN, sessionMistakes } from "./sessions.ts";

const passwords = editsOf("passwords.ts");
const sessions = editsOf("sessions.ts");
const guard = editsOf("guard.ts");

export default {
  starter: "password-stored",
  wrong: {
    ...passwordMistakes,
    ...sessionMistakes,
    ...guardMistakes,
    ...ruleMistakes,
    // Mistakes that are explained elsewhere, made again here.
    "never-ends": [
      passwords([
        "await slowHash(password, salt, cost)",
        "await new Promise(() => slowHash(password, salt, cost))",
      ]),
    ],
  },
  correct: {
    "functions taken out of node:crypto, and hashes compared as the bytes of their text": passwords(
      [
        'import { randomBytes, timingSafeEqual } from "node:crypto";',
        'import crypto from "node:crypto";\nconst { randomBytes, timingSafeEqual } = crypto;',
      ],
      [COMPARE, 'timingSafeEqual(Buffer.from(tried.toString("hex")), Buffer.from(hash))'],
    ),
    "rules one after another, a UUID for a token, and new URL for the origin": {
      ...guard([
        `const reasons = ${ASK_RULES};\n      reason = ${FIRST_REASON};`,
        "reason = undefined;\nfor (const rule of when) reason ??= await rule(attempt);",
      ]),
      ...sessions(
        ['randomBytes(32).toString("base64url")', "crypto.randomUUID()"],
        [OWN, "URL.canParse(origin) && new URL(origin).host === host"],
      ),
    },
    "a pause before each hash, a look at the account, and a reason of its own": {
      ...guard(["attempt.role, reason)", 'attempt.role, reason ?? "Not for you.")']),
      ...passwords([
        "const salt = ",
        "await new Promise((resolve) => setTimeout(resolve, 100));\nconst salt = ",
      ]),
      ...sessions(
        ["origin === undefined", "!origin"],
        [
          "return session &&",
          "return session && (await accounts.findAccount(session.accountId)) &&",
        ],
      ),
    },
  },
} satisfies Catalogue;

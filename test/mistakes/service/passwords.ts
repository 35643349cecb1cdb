import type { Mistake } from "../../../shared/workbook/check/mistakes.ts";
import { editsOf } from "../edits.ts";

const passwords = editsOf("passwords.ts");
const STORED = '["scrypt", cost, salt.toString("hex"), hash.toString("hex")].join(":")';

export const passwordMistakes: Mistake[] = [
  {
    id: "text-not-returned",
    why: "hashPassword and startSession must each return one text. The first is stored, and the second is the token that the page gets.",
    hints: [
      "What does the last line of your function return?",
      "Look for a missing return, or for a Buffer that is not made into text.",
      'Make bytes into text with toString("hex"), and return that. Several texts become one with join(":").',
    ],
    wrong: [passwords([`return ${STORED}`, STORED])],
  },
  {
    id: "password-stored",
    why: "Anyone who gets a copy of the store could read the password, and people use the same one elsewhere.",
    hints: [
      "Do you need the password itself to check a later try?",
      "Look at what hashPassword returns.",
      "Make a salt, await slowHash, and return one text that holds the cost, the salt and the hash.",
    ],
    wrong: [passwords([STORED, 'Buffer.from(password).toString("base64")'])],
  },
  {
    id: "hash-not-slow",
    why: "A thief can try billions of fast hashes a second. slowHash is slow by the cost that it is given, and lets the server go on meanwhile.",
    hints: [
      "How long would it take to try every word in a dictionary?",
      "Look at which function makes the hash, and at the cost that it gets.",
      "Call await slowHash(password, salt, cost), once.",
    ],
    wrong: [
      passwords(
        ["import { randomBytes,", "import { createHash, randomBytes,"],
        [
          "await slowHash(password, salt, cost)",
          'createHash("sha256").update(salt).update(password).digest()',
        ],
      ),
    ],
  },
  {
    id: "no-salt",
    why: "The same password gives the same text. A thief sees who shares one, and each guess is tried on all accounts at once.",
    hints: [
      "What is different for two people who choose the same password?",
      "Look at where the salt is made, and how often.",
      "Call randomBytes(16) inside hashPassword, and store the salt beside the hash.",
    ],
    wrong: [passwords(["randomBytes(16)", 'Buffer.from("my secret salt")'])],
  },
  {
    id: "password-misjudged",
    why: "To check a password, hash it with the very same salt and cost, and compare the bytes. Two Buffers are never ===.",
    hints: [
      "Is the salt that you read back the same bytes as the salt that you made?",
      "Look at how the salt and the hash become text, and how they become Buffers again.",
      'Use toString("hex") one way, and Buffer.from(text, "hex") the other. Compare with timingSafeEqual.',
    ],
    wrong: [passwords(['Buffer.from(salt, "hex")', "Buffer.from(salt)"])],
  },
  {
    id: "cost-not-stored",
    why: "Computers get faster, so one day you will raise the cost. Every older password must still work then.",
    hints: [
      "How does isRightPassword know the cost of a hash from last year?",
      "Look at where its cost comes from.",
      "Put the cost in the stored text, and read it from there.",
    ],
    wrong: [
      passwords(
        ["/** The text to", "let lastCost;\n/** The text to"],
        ["const salt = ", "lastCost = cost;\nconst salt = "],
        ["Number(cost)", "lastCost"],
      ),
    ],
  },
  {
    id: "cost-misread",
    why: "The cost that you read back is not the number that was stored. The real server uses 15, so nobody could sign in.",
    hints: [
      "What does your stored text look like when the cost has two digits?",
      "Look at how you get the cost out of the text.",
      'Put ":" between the parts, split the text there, and use Number on the cost.',
    ],
    wrong: [passwords(["Number(cost)", "Number(cost[0])"])],
  },
  {
    id: "password-changed",
    why: "A password is changed before it is hashed, so other passwords work too. Capitals and spaces are part of it.",
    hints: [
      "How many different passwords open this account?",
      "Look for trim or toLowerCase.",
      "Give the password to slowHash exactly as it came.",
    ],
    wrong: [
      passwords(
        ["slowHash(password, salt", "slowHash(password.trim(), salt"],
        ["slowHash(password, Buffer", "slowHash(password.trim(), Buffer"],
      ),
    ],
  },
];

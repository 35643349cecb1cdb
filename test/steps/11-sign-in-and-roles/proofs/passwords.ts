import { editsOf, type WrongPrograms } from "../../../support/edits.ts";

const passwords = editsOf("passwords.ts");
const STORED = '["scrypt", cost, salt.toString("hex"), hash.toString("hex")].join(":")';
export const COMPARE = 'timingSafeEqual(tried, Buffer.from(hash, "hex"))';

export const passwordMistakes = {
  "text-not-returned": [passwords([`return ${STORED}`, STORED])],
  "password-stored": [passwords([STORED, 'Buffer.from(password).toString("base64")'])],
  "hash-not-slow": [
    passwords(
      ["import { randomBytes,", "import { createHash, randomBytes,"],
      [
        "await slowHash(password, salt, cost)",
        'createHash("sha256").update(salt).update(password).digest()',
      ],
    ),
  ],
  "no-salt": [
    passwords(["randomBytes(16)", 'Buffer.from("my secret salt")']),
    passwords(
      ["slowHash(password, salt,", "slowHash(password, Buffer.alloc(16),"],
      ['Buffer.from(salt, "hex")', "Buffer.alloc(16)"],
    ),
  ],
  "password-misjudged": [
    passwords(['Buffer.from(salt, "hex")', "Buffer.from(salt)"]),
    passwords([COMPARE, 'tried === Buffer.from(hash, "hex")']),
    passwords(['Buffer.from(hash, "hex")', "Buffer.from(hash)"]),
    passwords(['Buffer.from(hash, "hex")', "hash"]),
  ],
  "cost-misread": [
    passwords(["Number(cost)", "Number(cost[0])"]),
    passwords(
      ["/** The text to", "let lastCost;\n/** The text to"],
      ["const salt = ", "lastCost = cost;\nconst salt = "],
      ["Number(cost)", "lastCost"],
    ),
    passwords(["Number(cost)", "4"]),
  ],
  "password-changed": [
    passwords(
      ["slowHash(password, salt", "slowHash(password.trim(), salt"],
      ["slowHash(password, Buffer", "slowHash(password.trim(), Buffer"],
    ),
  ],
  "hash-not-awaited": [
    passwords(["hash = await slowHash", "hash = slowHash"]),
    passwords(["tried = await slowHash", "tried = slowHash"]),
  ],
  "wrong-password-accepted": [passwords([COMPARE, "timingSafeEqual(tried, tried)"])],
  "unsafe-comparison": [passwords([COMPARE, 'tried.toString("hex") === hash'])],
} satisfies WrongPrograms;

import { hashPassword, isRightPassword } from "#learner/11-sign-in-and-roles/passwords.ts";
import { expectSeen, expectThat, trying } from "../../../../shared/checker/scenarios/trials/kit.ts";
import { type Answer, expectAnswers, expectText, reveals, SPELLINGS } from "./answers.ts";
import { calls, type Hashing } from "./crypto-spies.ts";

const PASSWORD = "correct: horse, é";

const bytesOf = (value: unknown): Buffer =>
  value instanceof Uint8Array ? Buffer.from(value) : Buffer.from(`${value}`);

export async function areHashedSlowly(): Promise<void> {
  trying(
    "hashPassword, three times for one password, with the costs 3, 3 and 5, while the clock and Math.random stand still",
  );
  Math.random = () => 0.5;
  const stored: string[] = [];
  for (const cost of [3, 3, 5]) stored.push(await hashPassword(PASSWORD, cost));

  expectText(stored[0], "hashPassword");
  const text = JSON.stringify(stored[0]);
  const isRevealed = stored.some((each) => reveals(each, PASSWORD));
  expectThat(!isRevealed, "password-stored", "text that hides the password", text);
  expectThat(!text.includes("object Promise"), "hash-not-awaited", "text with a hash", text);
  const costs = calls.hashes.map(({ cost }) => cost).join(", ") || "none";
  expectSeen(
    `slowHash with the costs: ${costs}`,
    "slowHash with the costs: 3, 3, 5",
    "hash-not-slow",
  );
  const salts = new Set(calls.hashes.map(({ salt }) => bytesOf(salt).toString("hex")));
  expectThat(
    salts.size > 1,
    "no-salt",
    "a new salt each time",
    "slowHash got the same salt twice.",
  );
  expectThat(stored[0] !== stored[1], null, "two different texts", `Twice: ${text}`);
}

/** The first thing that isRightPassword did unlike hashPassword: a mistake's id, and its sign. */
function faultSince(made?: Hashing): [string | null, string] | undefined {
  const [again, compared] = [calls.hashes[0], calls.comparisons[0]];
  if (!made) return undefined;
  if (!again) return [null, "slowHash was not called, so there is no new hash to compare."];
  if (again.cost !== made.cost) {
    const sign = `slowHash got the cost ${again.cost}, and the hash was made with ${made.cost}.`;
    return ["cost-misread", sign];
  }
  if (!again.hash) return ["hash-not-awaited", "isRightPassword ended before slowHash did."];
  if (again.password !== made.password) return [null, "slowHash did not get the same password."];
  if (!bytesOf(again.salt).equals(bytesOf(made.salt))) {
    return ["password-misjudged", "slowHash got another salt than the hash was made with."];
  }
  if (!compared)
    return ["password-misjudged", "The new hash is right. timingSafeEqual was not called."];
  const odd = compared.find((each) => !(each instanceof Uint8Array && made.hash?.equals(each)));
  if (odd === undefined) return undefined;
  if (SPELLINGS.some((spelling) => made.hash?.toString(spelling) === `${odd}`)) {
    return ["password-misjudged", "timingSafeEqual got the hash as text, and not as its bytes."];
  }
  return [null, "timingSafeEqual got something that is not the hash that hashPassword made."];
}

/** Hashes a password. `expectKnown` checks that same password, and tells why it was not known. */
async function hashed(password: string, cost: number) {
  const stored = await hashPassword(password, cost);
  const made = calls.hashes.at(-1);
  async function expectKnown(tried: string): Promise<void> {
    trying(`isRightPassword, with ${tried}`);
    calls.hashes.length = calls.comparisons.length = 0;
    let answer: string;
    try {
      answer = `${await isRightPassword(password, stored)}`;
    } catch (error) {
      const fault = faultSince(made);
      // With no sign of its cause, the error's own line says more.
      if (!fault || /not called/.test(fault[1])) throw error;
      answer = `throws ${error}`;
    }
    const [mistake, sign] = (/^(false$|throws)/.test(answer) && faultSince(made)) || [null];
    expectSeen(sign ? [answer, sign] : answer, "true", mistake);
  }
  return { stored, expectKnown };
}

export async function areKnownWhenRight(): Promise<void> {
  const tried = "hashPassword, and then isRightPassword with the right password and wrong ones";
  trying(tried);
  const old = await hashed(PASSWORD, 3);
  await old.expectKnown("the right password");
  const isSafe = calls.comparisons.length > 0;

  trying(tried);
  async function expectRefused(mistake: string, passwords: Record<string, string>): Promise<void> {
    const answers: Answer[] = [];
    for (const [what, password] of Object.entries(passwords)) {
      answers.push([what, `${await isRightPassword(password, old.stored)}`, "false"]);
    }
    expectAnswers(answers, { true: mistake });
  }
  await expectRefused("wrong-password-accepted", {
    another: "wrong horse",
    "one more character": `${PASSWORD}!`,
    "the stored text itself": old.stored,
  });
  await expectRefused("password-changed", {
    "in capitals": PASSWORD.toUpperCase(),
    "with a space after it": `${PASSWORD} `,
  });

  const newer = await hashed(" Another one ", 10);
  await old.expectKnown("a password of cost 3, after another was hashed with the cost 10");
  await newer.expectKnown('the right password, " Another one ", whose cost is 10');

  trying("Two passwords are hashed at the same time. Then each is checked.");
  const [one, two] = await Promise.all([hashPassword("one", 3), hashPassword("two", 3)]);
  const answers = `${await isRightPassword("one", one)}, ${await isRightPassword("two", two)}`;
  expectSeen(answers, "true, true", null);

  trying(tried);
  expectThat(isSafe, "unsafe-comparison", "a call of timingSafeEqual", "It is not called.");
}

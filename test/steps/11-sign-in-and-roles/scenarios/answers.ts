import {
  expectSeen,
  expectThat,
  shownCause,
} from "../../../../shared/checker/scenarios/trials/kit.ts";

export const SPELLINGS = ["hex", "base64", "base64url"] as const;

/** One small case. What follows the first line of `answer` is only there to be shown. */
export type Answer = [what: string, answer: string, wanted: string];
/** A mistake for each wrong answer that is the sign of one, by how that answer begins. */
export type Causes = Record<string, string | null>;

/** Only the cases that went wrong are shown. */
export function expectAnswers(cases: Answer[], causes: Causes): void {
  const wrong = cases.filter(([, answer, wanted]) => answer.split("\n")[0] !== wanted);
  const answers = wrong.map(([, answer]) => answer.split("\n")[0]);
  const [, signed] = Object.entries(causes).find(([begin]) => answers[0]?.startsWith(begin)) ?? [];
  expectSeen(
    wrong.map(([what, answer]) => `${what}: ${answer}`),
    wrong.map(([what, , wanted]) => `${what}: ${wanted}`),
    shownCause({
      "not-a-reason": answers.some((answer) => answer.startsWith("gives ")),
      "rule-not-awaited": answers.some((answer) => answer.includes("[object Promise]")),
    }) ??
      signed ??
      null,
  );
}

export function expectText(given: unknown, piece: string): void {
  const got = `It returns ${JSON.stringify(given ?? undefined) ?? "nothing"}.`;
  expectThat(typeof given === "string", "text-not-returned", `that ${piece} returns text`, got);
}

/** Whether the secret can be read from the text, as it is or in a common spelling of bytes. */
export function reveals(text: unknown, secret: string): boolean {
  const spellings = (["utf8", ...SPELLINGS] as const).map((spelling) =>
    Buffer.from(secret).toString(spelling).replace(/=+$/, ""),
  );
  return spellings.some((spelling) => `${text}`.includes(spelling));
}

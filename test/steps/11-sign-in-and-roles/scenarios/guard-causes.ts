// What a wrong answer of guard.ts is the sign of.
import { answerIn } from "./answer-causes.ts";

export const [GOES_ON, FORBIDDEN, NOT_TODAY] = ["goes on", "forbidden", "forbidden: Not today."];
const NOT_THROWN = { "the refusal": "refusal-not-thrown", nothing: "refusal-not-thrown" };
const OTHER_ERROR = Object.fromEntries(
  [FORBIDDEN, "unauthenticated", "throws"].map((answer) => [answer, "wrong-refusal"]),
);

/** For a call that should go on. */
export const ifRefused = (mistake: string) => ({ runs: "allowed-call-lost", "": mistake });
/** For a call that should be refused. */
export const ifLetIn = (mistake: string) => ({ [GOES_ON]: mistake, ...NOT_THROWN, ...OTHER_ERROR });

/** Why a name that may be used was refused, by the answers of the trial "names". */
export function causeOfRefusedName({ plain, alike }: Record<"plain" | "alike", string[]>): string {
  const isByCapitals = [plain[0], alike[0], plain[2]].map(answerIn).join(" ") === "yes yes no";
  return isByCapitals ? "name-compared-as-typed" : "good-name-refused";
}

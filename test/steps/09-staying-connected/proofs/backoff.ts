import { editsOf, type WrongPrograms } from "../../../support/edits.ts";

const backoff = editsOf("backoff.ts");
const LIMIT = "Math.min(FIRST_WAIT_MS * 2 ** failures, LONGEST_WAIT_MS)";
export const WAIT = "limit / 2 + (Math.random() * limit) / 2";
export const RESET =
  "if (openedAt !== undefined && Date.now() - openedAt >= STEADY_MS) failures = 0;";

export const backoffMistakes = {
  "wait-does-not-double": [backoff(["2 ** failures", "(2 ^ failures)"])],
  "wait-not-capped": [backoff([LIMIT, "FIRST_WAIT_MS * 2 ** failures"])],
  "wait-overflows": [backoff(["2 ** failures", "(1 << failures)"])],
  "no-jitter": [
    backoff([
      WAIT,
      "Math.min(FIRST_WAIT_MS * 2 ** (failures - 1) * (0.5 + Math.random() / 2), LONGEST_WAIT_MS)",
    ]),
  ],
  "wait-never-resets": [backoff([RESET, ""])],
  "wait-resets-too-soon": [
    backoff(["openedAt = Date.now();", "failures = 0;"]),
    backoff(["    openedAt = undefined;\n", ""]),
    backoff(["openedAt !== undefined && Date.now() - openedAt", "Date.now() - (openedAt ?? 0)"]),
  ],
  "first-limit-wrong": [
    backoff(["let failures = 0;", "let failures = 1;"]),
    backoff(["STEADY_MS) failures = 0;", "STEADY_MS) failures = 1;"]),
  ],
  "wait-out-of-range": [
    backoff([WAIT, "Math.random() * limit"]),
    backoff([WAIT, "limit + Math.random() * limit"]),
    backoff([WAIT, "limit / 2 + Math.random() * 500"]),
  ],
  "reset-too-late": [
    backoff(
      [`${RESET}\n    openedAt = undefined;`, ""],
      ["failures += 1;", `failures += 1;\n${RESET}\nopenedAt = undefined;`],
    ),
  ],
} satisfies WrongPrograms;

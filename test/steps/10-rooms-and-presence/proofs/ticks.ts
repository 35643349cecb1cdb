import { editsOf, type WrongPrograms } from "../../../support/edits.ts";

const presence = editsOf("presence.ts");
export const WAIT = "setTimeout(tick, due - passed);";
const BY_THE_CLOCK = "setTimeout(tick, TICK_MS - (passed % TICK_MS));";
const ONLY_ONCE = "if (isWaiting) return;";
const START = "const start = performance.now();";

export const tickMistakes = {
  "no-tick": [presence([ONLY_ONCE, ""], [WAIT, BY_THE_CLOCK])],
  "tick-put-off": [
    presence(
      [ONLY_ONCE, "clearTimeout(isWaiting);"],
      [WAIT, "isWaiting = setTimeout(tick, TICK_MS);"],
    ),
  ],
  "tick-stops": [presence(["isWaiting = false;\n    work();", "work();"])],
  "tick-drifts": [
    presence([WAIT, "setTimeout(tick, TICK_MS);"]),
    presence(
      [WAIT, ""],
      ["function tick()", "setInterval(() => isWaiting && tick(), TICK_MS);\nfunction tick()"],
    ),
  ],
  "tick-never-comes": [presence(["let isWaiting = false;", "let isWaiting = true;"])],
  "tick-not-asked-for": [
    presence(["isWaiting = false;\n    work();", "work();\nsetTimeout(tick, TICK_MS);"]),
  ],
  "tick-wrong-start": [
    presence([START, ""], ["/** Gives a function", `${START}\n/** Gives a function`]),
    presence([START, "let start;"], [ONLY_ONCE, `start ??= performance.now();\n${ONLY_ONCE}`]),
  ],
  "tick-too-soon": [presence([WAIT, "setTimeout(tick, start - performance.now());"])],
  "tick-twice": [presence([WAIT, BY_THE_CLOCK])],
} satisfies WrongPrograms;

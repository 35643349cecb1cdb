import type { Catalogue } from "../../../support/catalogue.ts";
import { editsOf } from "../../../support/edits.ts";
import { backoffMistakes, RESET, WAIT } from "./backoff.ts";
import { outboxMistakes, QUEUE } from "./outbox.ts";
import { outboxLimitMistakes } from "./outbox-limit.ts";

const [backoff, outbox] = ["backoff.ts", "outbox.ts"].map(editsOf);

export default {
  starter: "wait-does-not-double",
  wrong: {
    ...backoffMistakes,
    ...outboxMistakes,
    ...outboxLimitMistakes,
    "pages-share-variables": [
      backoff(["let failures = 0;", ""], ["/** Decides", "let failures = 0;\n/** Decides"]),
      outbox([QUEUE, ""], ["interface Waiting {", `${QUEUE}\ninterface Waiting {`]),
    ],
    // Mistakes that are explained elsewhere, made again here.
    "rejection-not-returned": [outbox(["return Promise.reject(", "Promise.reject("])],
  },
  correct: {
    "a limit that is kept, and keys made from the time and chance": {
      ...backoff(
        ["let failures = 0;", "let next = FIRST_WAIT_MS;"],
        ["STEADY_MS) failures = 0;", "STEADY_MS) next = FIRST_WAIT_MS;"],
        ["Math.min(FIRST_WAIT_MS * 2 ** failures, LONGEST_WAIT_MS)", "next"],
        ["failures += 1;", "next = Math.min(next * 2, LONGEST_WAIT_MS);"],
      ),
      ...outbox(
        ["key: newKey()", "key: `${Date.now()}-${Math.random()}`"],
        ["sendAll();", "setTimeout(sendAll, 0);"],
      ),
    },
    "a timer that resets the waits, and a queue made of promises": {
      ...backoff(
        [
          "openedAt = Date.now();",
          "openedAt = window.setTimeout(() => { failures = 0; }, STEADY_MS);",
        ],
        [RESET, "window.clearTimeout(openedAt);"],
        [WAIT, "Math.round(limit * (1 - Math.random() / 2))"],
      ),
      ...outbox([
        "return { send };",
        `let [last, count] = [Promise.resolve(), 0];
        return {
          async send(draft) {
            if (count === MAX_WAITING) throw new Error("Full.");
            count++;
            const mine = last.then(() => keepTrying({ ...draft, key: newKey() }));
            last = mine.catch(() => {}).finally(() => count--);
            return mine;
          },
        };`,
      ]),
    },
  },
} satisfies Catalogue;

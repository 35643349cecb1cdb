import type { Catalogue } from "../../../support/catalogue.ts";
import { editsOf } from "../../../support/edits.ts";
import { BEGIN, chainMistakes } from "./chain.ts";
import { endingMistakes } from "./endings.ts";
import { requestMistakes, SEND } from "./requests.ts";

const [chain, requests] = ["chain.ts", "requests.ts"].map(editsOf);

export default {
  starter: "chain-skips",
  wrong: {
    ...chainMistakes,
    ...requestMistakes,
    ...endingMistakes,
  },
  correct: {
    "an async call that sends before it waits, and one error for all": requests(
      ["function call(", "async function call("],
      [
        "return new Promise((resolve, reject) => {\n      const id = ++lastId;",
        `const id = lastId++;\n${SEND}\nreturn new Promise((resolve, reject) => {`,
      ],
      [`timer });\n      ${SEND}`, "timer });"],
      ['new CallError("timeout", "No answer came in time.")', "TOO_LATE"],
      [
        "interface Pending {",
        'const TOO_LATE = new CallError("timeout", "Too late.");\ninterface Pending {',
      ],
    ),
    "a chain made by wrapping, and ids that are text": {
      ...chain([
        BEGIN,
        `return interceptors.reduceRight(
          (next, interceptor) => async (call) => interceptor(call, next),
          async (call) => handler(call),
        );`,
      ]),
      ...requests(["++lastId", "`call-${Math.random()}`"]),
    },
  },
} satisfies Catalogue;

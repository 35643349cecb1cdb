// Mistakes of step 5 in reading a body.
import { editsOf, type WrongPrograms } from "../../../support/edits.ts";

const helpers = editsOf("helpers.ts");
const DECODE = 'Buffer.concat(chunks).toString("utf8")';
const NO_LIMIT: [string, string] = ["JsonObject, MAX_BODY_BYTES } from", "JsonObject } from"];
const REFUSE = "export function refuse";
const CHUNKS = "const chunks: Buffer[] = [];";
const LIMIT_OFF: [string, string] = [REFUSE, `const MAX_BODY_BYTES = Infinity;\n${REFUSE}`];

export const bodyMistakes = {
  "latin1-body": [helpers([DECODE, "String.fromCharCode(...Buffer.concat(chunks))"])],
  "big-body-crash": [
    helpers(NO_LIMIT, LIMIT_OFF, [
      "    let body: unknown;",
      "Buffer.of(...Buffer.concat(chunks));\nlet body;",
    ]),
  ],
  "null-body-crash": [helpers(["if (isJsonObject(body))", 'if (typeof body === "object")'])],
  "first-chunk-only": [helpers(["chunks.push(chunk)", "chunks[0] = chunk"])],
  "chunks-joined-with-comma": [helpers([DECODE, "chunks.toString()"])],
  "state-leak": [
    helpers([CHUNKS, ""], [REFUSE, `${CHUNKS}\n${REFUSE}`]),
    helpers([CHUNKS, "chunks = [];"], [REFUSE, `let chunks;\n${REFUSE}`]),
    helpers(["let size = 0;", ""], [REFUSE, `let size = 0;\n${REFUSE}`]),
  ],
  "split-utf8": [helpers([DECODE, 'chunks.join("")'])],
  "size-not-summed": [helpers(["size += chunk.length", "size = Math.max(size, chunk.length)"])],
  "no-size-limit": [helpers(NO_LIMIT, LIMIT_OFF)],
} satisfies WrongPrograms;

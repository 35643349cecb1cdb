import { editsOf, type WrongPrograms } from "../../../support/edits.ts";

const outbox = editsOf("outbox.ts");
export const QUEUE = "const queue: Waiting[] = [];";
const START = "if (queue.length === 1) sendAll();";

export const outboxMistakes = {
  "outbox-gives-up": [outbox(["return await deliver", "return deliver"])],
  "retry-without-pause": [outbox(["await pause", "pause"])],
  "key-changes": [
    outbox(["await deliver(letter)", "await deliver({ ...letter, key: newKey() })"]),
    outbox(
      [QUEUE, `${QUEUE} let key;`],
      ["key: newKey()", "key: (key = newKey())"],
      ["deliver(letter)", "deliver({ ...letter, key })"],
    ),
  ],
  "outbox-loses-result": [
    outbox(["resolve(await keepTrying(letter));", "await keepTrying(letter);"]),
  ],
  "outbox-out-of-order": [outbox([START, "sendAll();"])],
  "outbox-stalls": [
    outbox(
      [START, "if (!running) { running = true; sendAll(); }"],
      [QUEUE, `${QUEUE} let running = false;`],
    ),
    outbox([START, "if (queue.length === 0) sendAll();"]),
  ],
  "key-not-unique": [
    outbox(["key: newKey()", "key: `${draft.user}: ${draft.message}`"]),
    outbox(
      ["key: newKey()", "key: `${++count}`"],
      ["interface Waiting {", "let count = 0;\ninterface Waiting {"],
    ),
  ],
  "refusal-mishandled": [
    outbox(["if (!isTemporary(error)) throw error;", ""]),
    outbox(["!isTemporary(error)", "error.code && !isTemporary(error)"]),
  ],
  "needs-https": [outbox(["newKey() }", "crypto.randomUUID() }"])],
  "letter-incomplete": [
    outbox(["...draft, key", "draft, key"]),
    outbox(["key: newKey()", "key: newKey"]),
  ],
  "retry-too-late": [outbox(["pause(RETRY_MS)", "pause(RETRY_MS * 2)"])],
  "ended-message-sent-again": [
    outbox(["queue.shift();", ""]),
    outbox(["queue.shift();", "queue.pop();"]),
  ],
  "next-message-late": [outbox(["reject(error);", "reject(error); await pause(RETRY_MS);"])],
  "refusal-not-passed-on": [
    outbox(["reject(error);", ""]),
    outbox(["reject(error);", 'reject(new Error("Refused."));']),
  ],
} satisfies WrongPrograms;

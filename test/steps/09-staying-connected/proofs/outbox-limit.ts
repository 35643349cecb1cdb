import { editsOf, type WrongPrograms } from "../../../support/edits.ts";
import { QUEUE } from "./outbox.ts";

const outbox = editsOf("outbox.ts");

export const outboxLimitMistakes = {
  "outbox-unbounded": [outbox(["queue.length >= MAX_WAITING", "false"])],
  "throws-not-rejects": [outbox(["return Promise.reject(", "throw ("])],
  "new-message-not-queued": [
    outbox(
      [QUEUE, `${QUEUE} let refused = 0;`],
      ["queue.length >= MAX_WAITING", "queue.length + refused >= MAX_WAITING"],
      ["reject(error);", "reject(error); refused++;"],
    ),
  ],
  "outbox-full-too-soon": [
    outbox([">= MAX_WAITING", "< MAX_WAITING"]),
    outbox([">= MAX_WAITING", ">= MAX_WAITING - 1"]),
  ],
  "rejected-message-kept": [
    outbox(
      [
        'if (queue.length >= MAX_WAITING) return Promise.reject(new Error("The outbox is full."));',
        "",
      ],
      ["queue.push(", 'if (queue.length === MAX_WAITING) reject(new Error("Full."));\nqueue.push('],
    ),
  ],
} satisfies WrongPrograms;

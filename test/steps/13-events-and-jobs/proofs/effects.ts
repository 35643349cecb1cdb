import { editsOf, type WrongPrograms } from "../../../support/edits.ts";

const effects = editsOf("effects.ts");
export const ADD = 'await jobs.add({ kind: "mention", data: id });';
export const SEND = "send(job.data, job.id)";

export const effectMistakes = {
  "mention-not-queued": [
    effects([".length > 0", ".length === 1"]),
    effects([ADD, "await tellMentioned(id);"]),
  ],
  "job-needs-memory": [
    effects(
      ['handlers.set("mention", (job) => tellMentioned(job.data));', ""],
      [ADD, `{ handlers.set("mention", () => tellMentioned(id)); ${ADD} }`],
    ),
    effects(
      ["export function", "const waiting = [];\nexport function"],
      [ADD, `{ waiting.push(id); ${ADD} }`],
      ["tellMentioned(job.data)", "tellMentioned(waiting.shift())"],
    ),
  ],
  "jobs-share-id": [effects(['{ kind: "mention"', '{ id: "mention", kind: "mention"'])],
  "handler-missing": [effects(['handlers.set("mention"', 'handlers.set("mentions"'])],
  "job-id-as-message-id": [effects(["tellMentioned(job.data)", "tellMentioned(job.id)"])],
  "repeat-skipped": [
    effects(
      ['  handlers.set("send-later', 'const seen = new Set();\nhandlers.set("send-later'],
      [SEND, `!seen.has(job.id) && seen.add(job.id) && ${SEND}`],
    ),
    effects([SEND, `job.attempts === 1 && ${SEND}`]),
    effects(["=> tellMentioned(", "=> job.attempts === 1 && tellMentioned("]),
  ],
  "effect-twice": [
    effects([SEND, "send(job.data, `${job.id}-${job.runAt}`)"]),
    effects([SEND, "send(job.data, `${job.id}-${Date.now()}`)"]),
    effects(
      ["export function", "const start = crypto.randomUUID();\nexport function"],
      [SEND, "send(job.data, start + job.id)"],
    ),
    effects([SEND, "send(job.data)"]),
    effects([SEND, "send(job.data, crypto.randomUUID())"]),
  ],
  "key-too-wide": [effects([SEND, "send(job.data, JSON.stringify(job.data))"])],
  "key-too-long": [effects([SEND, "send(job.data, `${job.id}-${job.data.message}`)"])],
  "work-not-awaited": [
    effects([SEND, `{ ${SEND}; }`]),
    effects(["=> tellMentioned(", "=> void tellMentioned("]),
  ],
  "needless-job": [effects(["namesIn(message).length > 0", "namesIn(message)"])],
} satisfies WrongPrograms;

import { whyNoSqlite } from "../../../../shared/chat/service/libsql.ts";
import type { Catalogue } from "../../../support/catalogue.ts";
import { editsOf } from "../../../support/edits.ts";
import { busMistakes } from "./bus.ts";
import { ADD, effectMistakes, SEND } from "./effects.ts";

const [bus, worker, effects] = ["bus.ts", "worker.ts", "effects.ts"].map(editsOf);
const FINISH = "await jobs.finish(job);";

export default {
  starter: "listener-not-called",
  whyNotHere: whyNoSqlite,
  wrong: {
    ...busMistakes,
    "job-not-done": [worker([FINISH, ""])],
    "finished-too-soon": [worker(["await handler(job);", "handler(job);"])],
    "outcome-not-stored": [
      worker([FINISH, "jobs.finish(job);"]),
      worker(["retry(job,", "retry(job.id,"]),
      worker(["retry(job,", "retry({ ...job, attempts: job.attempts + 1 },"]),
    ],
    "goes-on-after-giving-up": [
      worker(['return jobs.giveUp(job, "Its', 'await jobs.giveUp(job, "Its']),
      worker(["return jobs.giveUp(job, String", "await jobs.giveUp(job, String"]),
    ],
    "finished-and-retried": [
      worker([FINISH, ""], ["await handler(job);", `await handler(job); ${FINISH}`]),
    ],
    "thrown-undefined": [
      worker(["pause, String(error)", "pause, error.message ?? error"]),
      worker(["giveUp(job, String(error))", "giveUp(job, error.toString())"]),
      bus(["report(error);", "report(error.message ?? error);"]),
    ],
    "failure-not-retried": [
      worker(["return jobs.retry(", "await jobs.retry("]),
      worker([
        "throw new Error(`There is no handler for ${job.kind}.`)",
        "return jobs.finish(job)",
      ]),
    ],
    "wrong-backoff": [
      worker(["  try {", "const now = Date.now();\ntry {"], ["Date.now() + pause", "now + pause"]),
      worker(["(job.attempts - 1)", "job.attempts"]),
    ],
    "attempts-miscounted": [
      worker(["job.attempts >= MAX_ATTEMPTS", "job.attempts > MAX_ATTEMPTS"]),
      worker(["job.attempts >= MAX_ATTEMPTS", "job.attempts < MAX_ATTEMPTS"]),
      worker([
        "job.attempts >= MAX_ATTEMPTS",
        "handlers.has(job.kind) && job.attempts >= MAX_ATTEMPTS",
      ]),
    ],
    "crash-loop": [
      worker(["job.attempts > MAX_ATTEMPTS", "job.attempts === 6"]),
      worker(["job.attempts > MAX_ATTEMPTS", "false"]),
    ],
    ...effectMistakes,
    "jobs-not-running": [editsOf("server.ts")(["  worker,\n", ""])],
  },
  correct: {
    "a copied list, no retry without a handler, and a job with an id for every message": {
      ...bus(
        ["of listeners[name] ?? []", "of [...(listeners[name] ?? [])]"],
        [
          "listeners[name] = listeners[name]?.filter((each) => each !== entry);",
          "if (listeners[name].includes(entry)) listeners[name].splice(listeners[name].indexOf(entry), 1);",
        ],
      ),
      ...worker(
        [
          "throw new Error(`There is no handler for ${job.kind}.`)",
          'return jobs.giveUp(job, "no handler")',
        ],
        ["pause, String(error)", "pause, error instanceof Error ? error.message : `${error}`"],
      ),
      ...effects(
        [
          `if (namesIn(message).length > 0) ${ADD}`,
          'await jobs.add({ id: `m${id}`, kind: "mention", data: { id } });',
        ],
        ["tellMentioned(job.data)", "tellMentioned(job.data.id)"],
        [SEND, "send(job.data, `later-${job.id}`)"],
      ),
    },
    "listeners found by their function, a job for each name, and a copy of the data": {
      ...bus(
        ["each !== entry", "each.listener !== listener"],
        ["report(error);", "report(error instanceof Error ? error : new Error(`${error}`));"],
      ),
      ...effects(
        [`if (namesIn(message).length > 0) ${ADD}`, `for (const name of namesIn(message)) ${ADD}`],
        [SEND, "send({ ...job.data }, job.id)"],
      ),
    },
  },
} satisfies Catalogue;

import type { Questions } from "./case.ts";

export default {
  1: {
    cases: [
      {
        id: "slow-listener",
        setting:
          "The server awaits emit after it stores a message, and then replies. You add this " +
          "listener. Today sendEmail takes 5 seconds, and then fails. Ana sends a message.",
        code: `bus.on("message-posted", async (message) => {
  await sendEmail(message);
});`,
        ask: "What reply does Ana get?",
        choices: [
          {
            id: "success-at-once",
            text: "A success, with no delay",
            why:
              "A listener does not run in the background. emit waits for each one. To reply at " +
              "once, let the listener only add a job.",
          },
          {
            id: "error-late",
            text: "An error, after 5 seconds",
            why:
              "That is what a plain call of sendEmail would give. The bus reports a listener's " +
              "error, and goes on.",
          },
          {
            id: "success-late",
            text: "A success, after 5 seconds",
            right: true,
            why:
              "An event keeps a listener's failure from the sender, but not its slowness. Slow " +
              "work belongs in a job.",
          },
        ],
      },
      {
        id: "down-when-due",
        setting:
          "Here are two ways to do something in ten seconds. The handler of the job also calls " +
          "remind. The server crashes after 5 seconds, and starts again a minute later.",
        code: `setTimeout(() => remind("timer"), 10_000);
const runAt = Date.now() + 10_000;
await jobs.add({ kind: "remind", data: "job", runAt });`,
        ask: "Which reminders come after the restart?",
        choices: [
          {
            id: "job",
            text: "Only the job's",
            right: true,
            why:
              "The job is a row, and it stays due until it is done. A timer or an event lives " +
              "in memory, and ends with its process.",
          },
          {
            id: "both",
            text: "The timer's and the job's",
            why:
              "A timer lives in the memory of one process. The new process does not know that " +
              "there ever was one.",
          },
          {
            id: "neither",
            text: "Neither one",
            why:
              'A job\'s time means "not before", and not "only then". The loop claims every job ' +
              "that is due, however late.",
          },
        ],
      },
    ],
  },
  2: {
    cases: [
      {
        id: "finish-last",
        setting:
          "A worker claims a job, and runs this. The server crashes between the two lines. It " +
          "starts again, and runs well for an hour.",
        code: `await sendEmail(job.data);
await jobs.finish(job);`,
        ask: "How many emails are sent in all?",
        choices: [
          {
            id: "one",
            text: "One email",
            why:
              "The queue cannot see that the email went. And a claim does not remove a job. It " +
              "only hides it, until the lease runs out.",
          },
          {
            id: "two",
            text: "Two emails",
            right: true,
            why:
              "The job was never finished, so it runs again from its start. That is at least " +
              "once. Only a key that the other side knows could make it look like once.",
          },
          {
            id: "five",
            text: "Five emails",
            why: "Five attempts are the limit. The second one reaches finish, so there is no third.",
          },
        ],
      },
      {
        id: "finish-first",
        setting:
          "So that an email is never sent twice, this worker finishes the job first. The server " +
          "crashes between the two lines. It starts again, and runs well for an hour.",
        code: `await jobs.finish(job);
await sendEmail(job.data);`,
        ask: "When is the email sent?",
        choices: [
          {
            id: "at-restart",
            text: "As soon as the server starts again",
            why:
              "A new process does not go on from the line where the old one stopped. It knows " +
              "only what is in the database.",
          },
          {
            id: "after-lease",
            text: "When the job's lease has run out",
            why: "A lease brings back a job whose row is still there. finish has removed this row.",
          },
          {
            id: "never",
            text: "Never, and no job is listed as failed",
            right: true,
            why:
              "That is at most once. The work and the note that it is done are two steps. In " +
              "either order, a crash can come between them.",
          },
        ],
      },
    ],
  },
  3: {
    cases: [
      {
        id: "between-commits",
        setting:
          'Another chat first commits a message, and only then emits "message-posted". There, Ana ' +
          'sends "Lunch, @Ben?" and closes her page at once. The server commits the message, and ' +
          "crashes before the listener has stored the job. Then it starts again.",
        ask: "What is there after the restart?",
        choices: [
          {
            id: "both",
            text: "The message is there, and Ben is told.",
            why:
              '"At least once" begins when a job is stored. Until then there was only an event, ' +
              "and nothing emits it again after a restart.",
          },
          {
            id: "message-only",
            text: "The message is there, but Ben is not told.",
            right: true,
            why:
              "The message and the job are two commits, with a gap between them. A retry by " +
              "Ana would mend it, but her outbox has gone.",
          },
          {
            id: "neither",
            text: "The message is gone, and Ben is not told.",
            why:
              "That is so in this step, where the message and the job share one transaction. The " +
              "other chat committed the message before the event.",
          },
        ],
      },
      {
        id: "add-fails",
        setting:
          "Another chat uses your bus, but emits only after a message is committed. There, Ana " +
          'sends "Lunch, @Ben?" and keeps her page open. After the commit, the listener\'s ' +
          "jobs.add fails, because the disk is full for a moment. Nothing crashes.",
        ask: "Is Ben told?",
        choices: [
          {
            id: "lost",
            text: "No. Nothing tries it a second time.",
            right: true,
            why:
              "The bus only reports the error. Ana gets a success, and the queue has no job. " +
              "An event in memory is not a promise.",
          },
          {
            id: "outbox",
            text: "Yes. Ana's outbox sends it again.",
            why:
              "An outbox tries again only after an error. emit never rejects, so Ana's call " +
              "succeeds. In this step it would fail, since the job shares the message's commit.",
          },
          {
            id: "queue",
            text: "Yes. The queue tries again later.",
            why: "The queue retries jobs that it has. This one was never stored.",
          },
        ],
      },
    ],
  },
  4: {
    cases: [
      {
        id: "outage",
        setting:
          "A job sends an email. From its first attempt, the mail server is away for 20 seconds, and " +
          "each attempt fails at once. The worker makes up to five attempts. Its first pause is 1 " +
          "second, and each pause is twice the one before.",
        ask: "When is the email sent?",
        choices: [
          {
            id: "when-back",
            text: "At second 20, when the mail server is back",
            why:
              "Nothing tells the queue that the mail server is back. It finds out only by an " +
              "attempt, and it has none left by then.",
          },
          {
            id: "after-five-pauses",
            text: "At second 31, after the longest pause",
            why:
              "Five attempts have only four pauses between them: 1, 2, 4 and 8 seconds. After " +
              "the fifth failure, the worker gives up.",
          },
          {
            id: "given-up",
            text: "Never: it is on the list of failed jobs",
            right: true,
            why:
              "The attempts are at seconds 0, 1, 3, 7 and 15. The pauses and the limit decide " +
              "how long a fault may last. After that, a person must look.",
          },
        ],
      },
      {
        id: "crash-loop",
        setting:
          "One job uses up all the memory, so the process dies in its handler every time. After " +
          "each crash, the server starts again by itself. This is the whole of runJob.",
        code: `try {
  await handler(job);
  await jobs.finish(job);
} catch (error) {
  if (job.attempts >= 5) await jobs.giveUp(job, String(error));
}`,
        ask: "How often does this job crash the server?",
        choices: [
          {
            id: "once",
            text: "Once: the crash ends the job too",
            why: "The job is a row, and a crash does not remove it. After the lease, it is due again.",
          },
          {
            id: "for-ever",
            text: "Again and again, with no limit",
            right: true,
            why:
              "A process that dies runs no catch. So count an attempt when it starts, and look " +
              "at the count before you call the handler.",
          },
          {
            id: "five",
            text: "Five times, and then it is given up",
            why:
              "The claims do count the attempts. But only the catch looks at the count, and a " +
              "dead process never gets there.",
          },
        ],
      },
    ],
  },
} satisfies Questions;

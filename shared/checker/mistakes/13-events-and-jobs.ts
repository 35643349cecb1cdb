import type { Explanations } from "./mistake.ts";
import { busMistakes } from "./service/bus.ts";
import { effectMistakes } from "./service/effects.ts";

export default {
  hints: [
    "What happens if the server crashes just after this line, and the job runs again?",
    "Read the failure's list of what happened, in order, beside the task in the lesson.",
    "Await each listener and each handler inside a try. Then call exactly one of finish, retry and giveUp.",
  ],
  mistakes: {
    ...busMistakes,
    "job-not-done": {
      why: "The handler is not given the job, or the job is not finished afterwards. A job that is not finished runs again every 30 seconds.",
      hints: [
        "How does the queue learn that the work is done?",
        "Look at handlers, a Map from a job's kind to its function, and at jobs.finish. Does a test before them end runJob too soon?",
        "Get the handler for job.kind, await handler(job), and then await jobs.finish(job).",
      ],
    },
    // https://github.com/scttnlsn/monq/issues/33
    "finished-too-soon": {
      why: "The job is removed before its work has ended. A crash at that moment loses it for good.",
      hints: [
        "If the server dies in the middle of the handler, what is left in the table?",
        "Look at the order of the handler and jobs.finish, and for a missing await.",
        "Await the handler first. Finish the job only after it has succeeded.",
      ],
    },
    "outcome-not-stored": {
      why: "finish, retry and giveUp write to the database. Each needs the whole job, and must be awaited: if it fails with nobody waiting, the server crashes.",
      hints: [
        "When runJob ends, is it certain that the database knows how the job went?",
        "Look at each call of finish, retry and giveUp: at its first argument, and at the word before it.",
        "Write await jobs.finish(job), with job and not job.id. Do the same for retry and giveUp.",
      ],
    },
    "goes-on-after-giving-up": {
      why: "runJob calls giveUp, and then carries on with the same job. A call of giveUp does not end your function.",
      hints: [
        "Which line runs next, after giveUp?",
        "Look for a return beside each call of giveUp.",
        "Write return jobs.giveUp(job, reason).",
      ],
    },
    "finished-and-retried": {
      why: "The handler succeeded, and an error of finish was taken for the handler's. One job is then both finished and failed.",
      hints: [
        "If jobs.finish rejects, which line runs next?",
        "Look at all that is inside your try. Its catch is for the handler's errors.",
        "Call jobs.finish after the try and its catch, and return from the catch.",
      ],
    },
    "thrown-undefined": {
      why: "Code can throw anything, even undefined, as Promise.reject() does. Your code handles other errors, and not this one.",
      hints: [
        "In your catch, what does each line do if error is undefined?",
        "Look for error.message or error.toString(), which then throw. Or for if (error), which is then false.",
        "String(error) works for undefined too. Do the work inside the catch, with no test of the error.",
      ],
    },
    "failure-not-retried": {
      why: "A job failed, and was not just put back for later. It is lost, or the error escapes from runJob.",
      hints: [
        "Which of finish, retry and giveUp are called after a failure?",
        "Look at what runs after your catch, and at what happens when handlers.get gives undefined.",
        "Return from the catch after jobs.retry. If there is no handler, throw inside the try.",
      ],
    },
    // https://github.com/ujeenet/rustango/issues/1410
    "wrong-backoff": {
      why: "The pauses are not 1, 2, 4 and 8 seconds from the moment of the failure.",
      hints: [
        "What is job.attempts during the first attempt, and what is 2 to that power?",
        "Look at the second argument of retry. It is a time, not a length. job.runAt is the end of the lease, not now.",
        "Give it Date.now() + FIRST_PAUSE_MS * 2 ** (job.attempts - 1). In JavaScript, ^ is not a power.",
      ],
    },
    // https://github.com/taskforcesh/bullmq/issues/2602
    // https://github.com/Automattic/kue/issues/797
    "attempts-miscounted": {
      why: "A job does not get exactly five attempts. job.attempts counts the one that is running.",
      hints: [
        "During the last attempt, what is job.attempts?",
        "Look at each comparison with MAX_ATTEMPTS: which way round is it, and is it > or >=?",
        "Attempt 5 still runs the handler. If it fails, call giveUp in place of retry.",
      ],
    },
    // A queue that forgot the worker which dies in the last attempt:
    // https://github.com/karakeep-app/liteque/issues/4
    "crash-loop": {
      why: "The limit is only tested after an error. A job that crashes the server reaches no catch, so it would crash it again for ever.",
      hints: [
        "How can job.attempts come to be 6?",
        "Look at the start of runJob, before the handler is called.",
        "If job.attempts is above MAX_ATTEMPTS, give up at once.",
      ],
    },
    ...effectMistakes,
    "jobs-not-running": {
      why: "Your pieces work by themselves, but not in the server. There, the worker must be running, and a job's id has 43 characters, which makes a key longer.",
      hints: [
        "Is the job stored, is it claimed, and what does it fail with?",
        "Log each job in runJob, and try it by hand. Then compare server.ts with the solution's.",
        "The worker must be in the list of parts. A key has at most 100 characters.",
      ],
    },
  },
} satisfies Explanations;

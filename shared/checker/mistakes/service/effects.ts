export const effectMistakes = {
  "mention-not-queued": {
    why: "A message with one name or more leaves no job behind, or the listener does not await jobs.add. An event lives only in memory, so work that it does by itself is not tried again.",
    hints: [
      "If telling Ben fails once, who tries again?",
      'Look at your listener for "message-posted", and whether it awaits jobs.add.',
      'In the listener, await jobs.add({ kind: "mention", data: id }). Call tellMentioned in that job\'s handler.',
    ],
  },
  "job-needs-memory": {
    why: "The handler finds the message's id in a variable, and not in the job. The next message replaces that, and a restart loses it.",
    hints: [
      "After a restart, what is left of a job?",
      "Look at where handlers.set stands, and at what its function reads.",
      "Store the message's id as the job's data. Set the handler once, outside the listener, and let it read job.data.",
    ],
  },
  "jobs-share-id": {
    why: "Two jobs have the same id. The queue takes the second for a repeat, and that mention is lost.",
    hints: [
      "What does jobs.add do with an id that it has already?",
      "Look at the id that you give it.",
      "Leave the id out. Each job then gets one of its own.",
    ],
  },
  "handler-missing": {
    why: "The job's kind has no handler, or its handler does not pass on what the work needs.",
    hints: [
      "What does runJob find in handlers for this kind?",
      "Compare the kind in handlers.set with the job's. A handler is given the whole job.",
      "Hand job.data to send. For a mention, store the message's id as the data, and hand that to tellMentioned.",
    ],
  },
  "job-id-as-message-id": {
    why: "tellMentioned is given the job's id, and that is not the message's. It finds no such message, so nobody is told.",
    hints: [
      "Who chooses a job's id, and where did your listener put the message's?",
      "Look at what the mention handler gives to tellMentioned.",
      "Store the message's id as the job's data, and call tellMentioned(job.data).",
    ],
  },
  "repeat-skipped": {
    why: "A handler leaves out its work, as if it had been done before. But an earlier run may have failed, or crashed, before it did anything, and then the work is lost.",
    hints: [
      "Can the second attempt know how far the first one came?",
      "Look for a test of job.attempts, or for a list of jobs that are done.",
      "Call send in every attempt, with job.id as the key. The store leaves out the repeat.",
    ],
  },
  // https://github.com/vendurehq/vendure/issues/741
  "effect-twice": {
    why: "A crash after the send and before finish makes the job run again. Without the same key, the message then shows twice.",
    hints: [
      "How did step 9 send a message twice and store it once?",
      "Look at the second argument of send. What about a job never changes?",
      "Give job.id as the key.",
    ],
  },
  "key-too-wide": {
    why: "Two different jobs get one key, so the second message is taken for a repeat and never shows.",
    hints: [
      "May someone send the same words later, twice?",
      "Look at what you make the key from.",
      "Use job.id. It differs between jobs, and not between attempts.",
    ],
  },
  "key-too-long": {
    why: "send refuses a key of more than 100 characters, so a long message would never be sent.",
    hints: [
      "How long can a job's data be?",
      "Look at what you make the key from.",
      "job.id is enough by itself.",
    ],
  },
  "work-not-awaited": {
    why: "The handler succeeds although its work fails. The job is then finished, and never tried again.",
    hints: [
      "How does runJob learn that send has failed?",
      "Look for a call in braces with no await or return, or for a catch in the handler.",
      "Return the promise from the handler, or await it.",
    ],
  },
  "needless-job": {
    advice: true,
    why: "Every message costs a job, and so several more writes, although most mention nobody.",
    hints: [
      "What does namesIn give for a text with no names?",
      "An empty list counts as true in an if.",
      "Add the job only if namesIn(message).length > 0.",
    ],
  },
} as const;

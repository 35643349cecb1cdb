export const outboxLimitMistakes = {
  "outbox-unbounded": {
    why: "The outbox holds MAX_WAITING messages, with the one that is being sent. One more must be rejected at once, so that its text stays in the box.",
    hints: [
      "How large can your queue grow while the page is offline?",
      "Look at the start of send.",
      "If MAX_WAITING messages have not ended yet, return a rejected promise, and add nothing.",
    ],
  },
  "throws-not-rejects": {
    why: "When the outbox was full, send threw. It must return a promise that rejects, or a caller's .catch never sees the error.",
    hints: [
      "What does send return when the outbox is full?",
      "A throw becomes a rejection only in an async function, or inside new Promise.",
      "Write return Promise.reject(error) in place of throw error. Or make send async.",
    ],
  },
  "outbox-stays-full": {
    why: "A message had ended, and there was still no room for a new one. Only messages that are waiting count towards MAX_WAITING: not one that has ended, and not one that was rejected because the outbox was full.",
    hints: [
      "When does your count of messages go down?",
      "A message ends when it is stored, and also when it is refused. One that found the outbox full must not be added at all.",
      "Return straight after you reject for a full outbox. Take a message off the count in both endings, as with finally.",
    ],
  },
  "outbox-full-too-soon": {
    why: "send rejected a message, although the outbox held fewer than MAX_WAITING.",
    hints: [
      "With how many messages in the outbox does send reject?",
      "Look at the comparison with MAX_WAITING, and at whether the new message is already counted there.",
      "Before you add the message: reject only if the number that are there is MAX_WAITING or more.",
    ],
  },
  "rejected-message-kept": {
    why: "One message too many was rejected, and the next was let in. The rejected one has changed your count. A call of reject does not stop a function.",
    hints: [
      "Which line runs after you reject for a full outbox?",
      "Look for a missing return there.",
      "Return straight after you reject, and add nothing to the queue.",
    ],
  },
} as const;

export const outboxMistakes = {
  // https://github.com/socketio/socket.io-client/issues/1546
  "outbox-gives-up": {
    why: "The error was temporary, and the message was not tried again a second later. It stays in the outbox for as long as it takes. A catch sees the error only if its try has an await.",
    hints: [
      "What does your code do when deliver rejects?",
      "isTemporary(error) says whether to try again. A catch sees a rejection only if you await inside the try.",
      "In a loop: return await deliver(letter). In the catch, throw the error again unless it is temporary, and otherwise await pause(RETRY_MS).",
    ],
  },
  "retry-without-pause": {
    why: "A server that says that you are too fast gets the next try at once, and the next, and the next.",
    hints: [
      "How much time passes between two tries?",
      "pause gives a promise. It does not stop anything by itself.",
      "Write await pause(RETRY_MS) before the next try.",
    ],
  },
  // https://github.com/open-chat-labs/open-chat/pull/8407
  "key-changes": {
    why: "Every try must carry the whole draft and the same key. If only the reply was lost, a try with a new key, or none, is stored as a second message.",
    hints: [
      "How can the server tell a second try from a second message?",
      "Look at where you call newKey. Does that line run once for each message, or for each try?",
      "Make the letter once, in send: { ...draft, key: newKey() }. Give that same letter to every try.",
    ],
  },
  "outbox-loses-result": {
    why: "The promise from send must give what deliver gave for that message. The page shows the message as waiting until then.",
    hints: [
      "Who resolves the promise that send returned?",
      "This is step 8's pending again. Keep resolve and reject in the queue, beside the letter.",
      "When deliver has worked, call that message's resolve with the result.",
    ],
  },
  "outbox-out-of-order": {
    why: "A message must wait until the one before it is stored or refused, and only one loop may be sending. Otherwise an answer can be stored before its question.",
    hints: [
      "What happens to B while A is waiting for its second try?",
      "Look at what starts the sending. Can it start while it is running already?",
      "Let send only add to the queue, and start the loop if it is not running. The loop sends queue[0], and removes it when it has ended.",
    ],
  },
  "outbox-stalls": {
    why: "A message was waiting, and no other was being sent. The outbox did not try it.",
    hints: [
      "What starts the loop for a new message, and what takes it on to the next?",
      "Look at the test that starts the loop, and the one that ends it. If a flag says that the loop is running, when is it cleared?",
      "Add the message to the queue, and start the loop if it is the only one. Go round while the queue is not empty, and call deliver for the oldest.",
    ],
  },
  // https://github.com/hookdeck/outpost/pull/670
  "key-not-unique": {
    why: "Two different messages had the same key. The server takes the second for a retry, and never stores it.",
    hints: [
      'May somebody say "Yes" twice, or from two tabs?',
      "The text can repeat, and so can the time. A counter starts again each time that a page is loaded.",
      "Call newKey() once for each message.",
    ],
  },
  "refusal-blocks-outbox": {
    why: "A message that is refused for what it says will be refused every time. It must be rejected and removed, or all the messages behind it wait for ever.",
    hints: [
      "Will a message that is too long be any shorter in a second?",
      "Look at what happens when isTemporary(error) is false. Does the loop go on?",
      "Call that message's reject with the error, remove it from the queue, and go on with the next.",
    ],
  },
  "needs-https": {
    advice: true,
    why: "A browser has crypto.randomUUID only on https:// and on localhost. A friend who opens your chat at http://192.168.… could send nothing.",
    hints: [
      "Would your page work on a phone in the same room?",
      "Look at how you make a key.",
      "Use newKey().",
    ],
  },
  "letter-incomplete": {
    why: "deliver must get a letter: the draft's user, message and room, and beside them a key that is text.",
    hints: [
      "What exactly do you give to deliver?",
      "Look at where you make the letter. Is newKey called, and are the draft's fields copied?",
      "Make it with { ...draft, key: newKey() }, and give that to deliver.",
    ],
  },
  "retry-too-late": {
    why: "The next try came, but after more than a second. The outbox waits RETRY_MS each time. Only the backoff's waits grow.",
    hints: [
      "How long do you pause after the second error?",
      "Look at what you give to pause, and at how often you call it for one error.",
      "Write await pause(RETRY_MS), once.",
    ],
  },
  "ended-message-sent-again": {
    why: "A message was stored, and then it was tried again. It must leave the queue when it has ended.",
    hints: [
      "What is at the front of your queue after a message is stored?",
      "Look for the line that removes a message, and at which end of the queue it takes it from.",
      "When a message has ended, call queue.shift(). Leave the loop of tries as soon as deliver works.",
    ],
  },
  "next-message-late": {
    why: "A message must begin as soon as the one before it has ended. The pause is only for trying the same message again.",
    hints: [
      "When does your code pause?",
      "Look for a pause or a timer that also runs after a message is stored or refused.",
      "Pause only after a temporary error.",
    ],
  },
  "refusal-not-passed-on": {
    why: "When a message is refused for good, the promise from send must reject with that same error. The page shows its words to the person.",
    hints: [
      "How does the caller of send hear that its message was refused?",
      "Look at what you do with an error that is not temporary.",
      "Call that message's reject, with the error that you caught.",
    ],
  },
} as const;

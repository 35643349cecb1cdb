// What a reviewer would say of a chat page.
export const pageAdvice = {
  "failed-send-loses-text": {
    advice: true,
    why: "The message was not sent, and the person must type it again.",
    hints: [
      "When do you empty the message box, and do you know by then that the send worked?",
      "Look at the submit listener. fetch throws when the server cannot be reached, and not for a 400: check response.ok. A closed socket drops what you send, with no error.",
      "Empty the box only after a success, or put the text back after either kind of failure. In a step, draft.finish(false) does that.",
    ],
  },
  "warning-untrue": {
    advice: true,
    why: "A person can only know what the page tells them. It should warn when a send fails, and take the warning away when one works.",
    hints: [
      "What does a person see when the server refuses their message, or cannot be reached?",
      "Look at both ways to fail: response.ok is false, or fetch throws. Does each have its await? A socket has no reply, so there the server must send its reason in an envelope.",
      'Call showProblem with the reason for a refusal, and showNoAnswer() in the catch. After a success, call showProblem("").',
    ],
  },
  "draft-not-finished": {
    advice: true,
    why: "takeDraft looks after the text until it is told that the send is over. Until then, the page says that it is still sending.",
    hints: [
      "What does the page say a few seconds after a message has arrived?",
      "Look at each way through your submit listener. Does each call draft.finish?",
      "Call draft.finish(true) when the send worked, and draft.finish(false) when it did not. Over a socket, call draft.finish(true) straight after socket.send.",
    ],
  },
  "box-not-emptied": {
    advice: true,
    why: "The person must delete each message by hand before they can write the next.",
    hints: [
      "What is in the message box after you press Send?",
      "Look at what the submit listener does when the send works.",
      "Set the box's value to the empty text. In a step, takeDraft() does that, and draft.finish(true) leaves it so.",
    ],
  },
  "time-not-shown": {
    advice: true,
    why: "Each row has a place for the time when its message was sent.",
    hints: [
      "Which clock should say when a message was sent, and at which moment?",
      "Look at sentAt in addMessage, and at your call of showTime.",
      "Store new Date().toISOString() with each message. Call showTime(row.time, message.sentAt).",
    ],
  },
  "out-of-order": {
    advice: true,
    why: "The earlier messages run one way, and new ones are added the other way.",
    hints: [
      "In which order does the server send the earlier messages?",
      "Look for reverse, sort, unshift or prepend.",
      "Keep the oldest first everywhere, and add every row at the same end of the list.",
    ],
  },
  "status-untrue": {
    advice: true,
    why: "The top of the page says whether it is connected. People trust that to know if a quiet chat is really quiet.",
    hints: [
      "What does the top of your page say while the server runs, and after you stop it?",
      "Look for your calls of showConnection. A held poll tells the page nothing until it is answered.",
      'Show "connected" after a reply, or when the socket opens. Show "offline" after a failure. After a failed poll, ask once with no waiting.',
    ],
  },
  "error-hidden": {
    advice: true,
    why: "A catch takes every error, and not only the network's. If it logs nothing, your own slips look like a bad line.",
    hints: [
      "How would you learn of a typing slip inside your try?",
      "Look at the catch in your loop.",
      "Write catch (error), and call console.error(error) in it.",
    ],
  },
} as const;

// Step 8's calls that end with no reply: their time runs out, or their socket closes.
export const endingMistakes = {
  // https://github.com/socketio/socket.io/issues/2275
  "call-never-times-out": {
    why: "Each call needs its own ten seconds. Without them, a lost reply leaves the caller waiting for ever.",
    hints: [
      "What ends a call if no reply ever comes?",
      "Each call starts a timer of its own. Look at what that timer does, and at which timer each clearTimeout stops.",
      'After CALL_TIMEOUT_MS, take the call out of pending, and reject it with new CallError("timeout", "…").',
    ],
  },
  "timeout-drops-another": {
    why: "One call timed out, and another was taken out of the table. Its reply then found nobody waiting.",
    hints: [
      "Ten seconds after a call, what is in the variable that your timer reads?",
      "Look at which id the timer deletes. A counter has moved on by then.",
      "Inside call, copy the new id into a const, and use that in the timer.",
    ],
  },
  // https://github.com/socketio/socket.io-client/issues/1546
  "pending-after-close": {
    why: "No reply can come on a closed socket. Every call that is still waiting must be told so at once.",
    hints: [
      "What happens to a promise whose resolve and reject are thrown away?",
      "Look at close. Emptying the Map does not end the promises in it.",
      'Go through pending, and reject each call with new CallError("closed", "…").',
    ],
  },
  // https://github.com/socketio/socket.io/issues/3152
  "call-after-close": {
    why: "A call that is made after the socket closed can never be answered. It should fail at once, and not after ten seconds.",
    hints: [
      "How does call know that close has been called?",
      "Look at what close remembers.",
      'Set a flag in close. If it is set, call returns a promise that rejects with the code "closed".',
    ],
  },
  "not-a-call-error": {
    why: "The call was rejected, but not with a CallError. The retry interceptor reads a CallError's code, to know whether another try can help.",
    hints: [
      "What do you give to reject?",
      "Look for new Error, or for plain text, in your timer, in close and in call.",
      'Use new CallError("timeout", "…") or new CallError("closed", "…"). The code comes first, and then words for a person.',
    ],
  },
  "timeout-too-soon": {
    why: "A call timed out before its own ten seconds were over.",
    hints: [
      "When does the line that rejects run, and which calls does it reject?",
      "Look at the two arguments of setTimeout. The first must be a function, and the second the whole wait.",
      "Write setTimeout(() => { … }, CALL_TIMEOUT_MS) in call. Inside, reject this call and no other.",
    ],
  },
  "wrong-error-code": {
    why: "The call was rejected with a CallError, but its code is not the one that the task names. Other parts of the chat read that code.",
    hints: [
      "Which argument of new CallError is the code?",
      "Look at each new CallError in your file.",
      'The code comes first: "timeout" in the timer, and "closed" for a closed socket. The words for a person come second.',
    ],
  },
  "rejection-not-returned": {
    why: "Your code made a promise that rejects, and gave the caller another one. Promise.reject does not stop a function.",
    hints: [
      "Which line runs after your Promise.reject?",
      "Look at the start of that line.",
      "Write return Promise.reject(…).",
    ],
  },
} as const;

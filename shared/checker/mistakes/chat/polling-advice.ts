// What a reviewer would say of polling.
export const pollingAdvice = {
  "never-pauses": {
    advice: true,
    why: "Nothing waits. The server answers at once or after a few milliseconds, and the page asks again at once, so every open page floods it. Either the page must pause, or the server must hold the request for many seconds.",
    hints: [
      "Which line should make the loop wait, and does it?",
      "pause does nothing without await. setTimeout(poll(), 1000) calls poll at once: it needs poll, with no brackets. And both count milliseconds, not seconds.",
      "Write await pause(1000) in the loop. Or hold the request while nothing is new, for some 25 * 1000 milliseconds.",
    ],
  },
  "short-polling": {
    advice: true,
    why: "Asking at intervals works. But most replies are empty, and a message still waits for the next poll.",
    hints: [
      "What could the server do, in place of saying that nothing is new?",
      "Look at TODO 9 in server.ts, and at listen in store.ts.",
      "With nothing new, do not reply yet. Call listen, and reply from its listener or from a timer, whichever is first. Then take the pause out of the page's loop.",
    ],
  },
  "waiter-never-released": {
    advice: true,
    why: "Each held request uses memory. A proxy cuts one that is silent for too long, and a page that has left will never read its reply.",
    hints: [
      "Which three things can end a held request?",
      'Look for a setTimeout, and for a listener for the "close" event of res.',
      'Reply after some 25 seconds, even with nothing new. On "close", clear that timer and stop listening.',
    ],
  },
  "since-ignored": {
    advice: true,
    why: "Every reply carries the whole history, so the chat gets slower with each message.",
    hints: [
      "What does the page already have when it asks?",
      "Look at whether the page sends a cursor, and whether the route uses it.",
      "Reply with only the messages after the cursor, and add them to the list.",
    ],
  },
  "hot-retry": {
    advice: true,
    why: "While the server is down, every open page asks as fast as it can. That drains batteries, and floods the server as it comes back.",
    hints: [
      "How long does a failed request take when there is no server?",
      "Look at what the page does after an error, or after its socket closes.",
      "Wait a second or two before you try again.",
    ],
  },
  "stale-cursor": {
    advice: true,
    why: "After a restart the server counts from 0 again. A cursor or an id that the page has kept from before then makes a new message look old. A page that empties its list after a restart must do so before it shows what came.",
    hints: [
      "Does the new message reach the page? If the page asks for what came after 3, and the new server has 1 message, what does it get?",
      "Look at what the server does with a cursor that it never gave out. If the message does arrive, look at its id: was that used before the restart?",
      "Make a random id when the server starts, and put it in each cursor. Treat a cursor with another id as no cursor. Make messages' ids with randomUUID() too.",
    ],
  },
} as const;

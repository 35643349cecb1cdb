import type { Questions } from "./case.ts";

export default {
  1: {
    lab: "transports",
    cases: [
      {
        id: "quiet-chat",
        setting:
          "Ana's page uses short polling: it asks at second 0, 10, 20 and so on. Ben's page uses long polling: it asks at second 0, and the server holds a request for up to 25 seconds. The only message is stored at second 12. The network is very fast.",
        ask: "When does each page get the message?",
        choices: [
          {
            id: "both-at-once",
            text: "Ana at second 12, and Ben at second 12.",
            why: "At second 12 Ana has no open request, and over HTTP the server cannot speak first. The message waits for her next poll.",
          },
          {
            id: "ben-first",
            text: "Ana at second 20, and Ben at second 12.",
            right: true,
            why: "Ben's request is still open, so the server can answer at once. Ana waits for her next poll. To wait less, she must make more requests, nearly all empty.",
          },
          {
            id: "full-hold",
            text: "Ana at second 20, and Ben at second 25.",
            why: "The 25 seconds are a limit, for when nothing happens. The server answers a held request as soon as it has news.",
          },
          {
            id: "missed",
            text: "Ana never, and Ben at second 12.",
            why: "The server keeps the message. Ana's next poll asks for all that is after her cursor. So she gets it late, but she gets it.",
          },
        ],
      },
      {
        id: "busy-chat",
        setting:
          "A chat is busy: one message comes every second, for ten seconds. Ana's page uses short polling, and asks at second 5 and second 10. Ben's page uses long polling, and the server holds a request for up to 25 seconds. The network is very fast.",
        ask: "How many requests does each page need to get all ten messages?",
        choices: [
          {
            id: "stays-open",
            text: "Ana needs 2, and Ben needs 1.",
            why: "A held request is still one request, with one reply. The first message ends it, and Ben's page must ask again.",
          },
          {
            id: "one-each",
            text: "Ana needs 10, and Ben needs 10.",
            why: "A reply carries all that is after the cursor. So each of Ana's polls brings five messages.",
          },
          {
            id: "ben-more",
            text: "Ana needs 2, and Ben needs 10.",
            right: true,
            why: "Each message ends Ben's request, while Ana collects five at a time. Long polling saves requests in a quiet chat. In a busy one it can cost more.",
          },
        ],
      },
    ],
  },
  2: {
    cases: [
      {
        id: "same-millisecond",
        setting:
          'This server uses the time as its cursor: `Date.now()` gives it in milliseconds. "A" is stored, a page\'s first poll is answered, and "B" is stored: all in the same millisecond. A second later, the page polls with the cursor that it got.',
        code: `function store(text) {
  messages.push({ text, time: Date.now() });
}
function answerPoll(since) {
  const news = messages.filter((message) => message.time > since);
  return { news, cursor: Date.now() };
}`,
        ask: "The page shows all that it gets. What does it show?",
        choices: [
          {
            id: "loses-b",
            text: '"A", and nothing after it.',
            right: true,
            why: 'The time of "B" is equal to the cursor, so it is never greater. "B" is lost for good. A cursor must name one exact place, and two messages can share a time.',
          },
          {
            id: "both",
            text: '"A", then "B".',
            why: '"B" did come later, but the clock counts whole milliseconds. Its time is equal to the cursor, so `>` leaves it out. A computer does many things in one millisecond.',
          },
          {
            id: "repeats-a",
            text: '"A", then "A" again, then "B".',
            why: 'That is what `>=` would do. With `>`, both are left out of the second reply. No comparison can tell "A" from "B", since they have the same time.',
          },
        ],
      },
      {
        id: "count-after-restart",
        setting:
          'This server uses a count as its cursor, and a page has the cursor 5. The server restarts, so `messages` is empty. "A" and "B" are stored, and the page polls. Then "C" is stored, and the page polls with its new cursor.',
        code: `function answerPoll(since) {
  // slice(5) leaves out the first 5 items, and gives the rest.
  return { news: messages.slice(since), cursor: messages.length };
}`,
        ask: "Which of the three messages does the page get?",
        choices: [
          {
            id: "all",
            text: 'It gets "A", "B" and "C".',
            why: 'The server does not know that the 5 is from before the restart. It leaves out the first five messages, and "A" and "B" are among them.',
          },
          {
            id: "only-c",
            text: 'It gets "C", but no other.',
            right: true,
            why: 'The old cursor skips "A" and "B". The reply sets the cursor to 2, so the page goes on as if all were well. A server must be able to tell that a cursor is old.',
          },
          {
            id: "none",
            text: "It gets none of the three.",
            why: 'That would be so if the page kept its 5. But the first reply gives it the cursor 2, and "C" comes after that.',
          },
        ],
      },
    ],
  },
} satisfies Questions;

import type { Questions } from "./case.ts";

export default {
  1: {
    cases: [
      {
        id: "name-as-param",
        setting:
          "Ana has written to Ben. You add this method, for people who have signed in. Your page " +
          'always sends its own id. Cleo signs in, and calls it from her console with "ben".',
        code: `service.method("inbox", { id: text(40) }, ({ id }) =>
  storage.read("SELECT * FROM direct_messages WHERE recipient = $1", [id]),
);`,
        ask: "What does Cleo get?",
        choices: [
          {
            id: "refused",
            text: "A refusal from the guard",
            why: "The permission lets every member call the method. It knows nothing about rows.",
          },
          {
            id: "bens",
            text: "Ana's message to Ben",
            right: true,
            why: "A param is whatever the caller says. Take the id from the session instead.",
          },
          {
            id: "empty",
            text: "An empty list",
            why:
              "$1 keeps a value from becoming SQL. It does not ask whether the caller may use " +
              "that value.",
          },
        ],
      },
    ],
  },
  2: {
    cases: [
      {
        id: "arrives-meanwhile",
        setting:
          "Ben's page shows two unread messages. He presses Mark as read, which sends the second " +
          "one's id. The call is slow. Ana's third message is stored before it arrives.",
        ask: "What does unread-direct give afterwards?",
        choices: [
          {
            id: "one",
            text: "1",
            right: true,
            why: "The id says what Ben was shown. The third message has a higher one.",
          },
          {
            id: "none",
            text: "0",
            why: 'That is what "mark everything" would give, and Ben would miss a message.',
          },
          {
            id: "three",
            text: "3",
            why: "An id does not go out of date. It still means the same two messages.",
          },
        ],
      },
    ],
  },
  3: {
    cases: [
      {
        id: "sent-while-away",
        setting:
          "Ben's socket closes. Ana writes to him. A second later, his page opens a new socket.",
        ask: "How many direct-message notifications does the new socket get?",
        choices: [
          {
            id: "kept-for-him",
            text: "One, which the server kept for him",
            why: "notify writes to the sockets that are open. It has no queue for the others.",
          },
          {
            id: "none",
            text: "None",
            right: true,
            why: "The message is only in the table, so the page must ask for the list.",
          },
        ],
      },
    ],
  },
} satisfies Questions;

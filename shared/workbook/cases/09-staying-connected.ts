import type { Questions } from "./case.ts";

export default {
  1: {
    cases: [
      {
        id: "crowd-without-chance",
        setting:
          "A server stops, and 1,000 pages lose it at the same moment. Each waits this long before " +
          "a try, with failures starting at 0. The server is back after 10 seconds.",
        code: "const wait = Math.min(1000 * 2 ** failures, 30_000);",
        ask: "When do the pages get through, counted from the stop?",
        choices: [
          {
            id: "spread",
            text: "A few at a time, from second 10 on",
            why:
              "Doubling spreads out the tries of one page. It does not make one page differ " +
              "from another: they all work out the same waits.",
          },
          {
            id: "when-back",
            text: "All together, at second 10",
            why:
              "A page with no socket cannot hear that the server is back. It finds out only " +
              "at its next try.",
          },
          {
            id: "together",
            text: "All together, at second 15",
            right: true,
            why:
              "Every page tries at seconds 1, 3, 7 and 15. Backoff makes the waves rarer, but " +
              "each is still the whole crowd. Only chance breaks it up.",
          },
        ],
      },
      {
        id: "chance-before-cap",
        setting:
          "A server has been away for minutes. In each of its 1,000 pages, failures is 10, and " +
          "this code chooses the next wait.",
        code: `const limit = 1000 * 2 ** failures;
const byChance = limit / 2 + (Math.random() * limit) / 2;
const wait = Math.min(byChance, 30_000);`,
        ask: "How long do the pages wait?",
        choices: [
          {
            id: "all-30",
            text: "Each waits exactly 30 seconds.",
            right: true,
            why:
              "byChance is over 500 seconds in every page, so the cap gives them all the same " +
              "wait. Put the cap first, and the chance after it.",
          },
          {
            id: "spread",
            text: "Each waits 15 to 30 seconds.",
            why:
              "That needs the cap before the chance. Here even half the limit is far above 30 " +
              "seconds, so Math.min throws the chance away.",
          },
          {
            id: "minutes",
            text: "Each waits for several minutes.",
            why:
              "Math.min gives the smaller number, so 30 seconds is the longest wait, and not " +
              "the shortest.",
          },
        ],
      },
    ],
  },
  2: {
    cases: [
      {
        id: "yes-twice",
        setting:
          'Ana sends "Yes" through the outbox. The server gets it, but that one reply is lost. A ' +
          'minute later she answers another question, and sends "Yes" again.',
        ask: 'How often does the server get "Yes", and how often does it store it?',
        choices: [
          {
            id: "two-two",
            text: "It gets two, and stores two.",
            why:
              "The outbox cannot know that the first one arrived, so it sends it again. A key " +
              "does not stop a repeat from coming. It makes the repeat harmless.",
          },
          {
            id: "three-one",
            text: "It gets three, and stores one.",
            why:
              'The server compares keys, and not texts. Her second "Yes" is a new message, so ' +
              "it has a new key.",
          },
          {
            id: "three-two",
            text: "It gets three, and stores two.",
            right: true,
            why:
              "The retry has the first message's key, so it is not stored. Each message is " +
              "sent at least once, and stored at most once.",
          },
          {
            id: "three-three",
            text: "It gets three, and stores three.",
            why:
              "A retry is a new request, but it carries the same key. The server knows that " +
              "key, and only repeats its reply.",
          },
        ],
      },
      {
        id: "key-for-each-try",
        setting:
          "An outbox sends one message with this code. Every try reaches the server. The first " +
          "two replies are lost, and the third arrives.",
        code: `while (true) {
  try {
    return await deliver({ ...draft, key: newKey() });
  } catch {
    await pause(1000);
  }
}`,
        ask: "Which tries does the server store?",
        choices: [
          {
            id: "first",
            text: "Only the first",
            why:
              "Having a key is not enough. It must be the same key in each try, and this loop " +
              "calls newKey every time.",
          },
          {
            id: "all",
            text: "All three tries",
            right: true,
            why:
              "Each try has a new key, so the server sees three messages. Make the key once, " +
              "before the loop.",
          },
          {
            id: "last",
            text: "Only the third",
            why:
              "The first two failed only for the page. The server stores a message before it " +
              "replies, and never learns that a reply was lost.",
          },
        ],
      },
    ],
  },
  3: {
    cases: [
      {
        id: "only-server-asks",
        setting:
          "The server has its heartbeat, but the page has none. Ana's train goes into a tunnel, " +
          "and nothing gets through in either direction. She only reads.",
        ask: "After one minute in the tunnel, which end still has the socket open?",
        choices: [
          {
            id: "neither",
            text: "Neither end",
            why:
              "The server does close its end. But that news must travel over the same dead " +
              "line, so the page never gets it.",
          },
          {
            id: "page",
            text: "Only the page",
            right: true,
            why:
              "The server's ping got no answer, so it cut the socket. The page has asked " +
              'nothing, so it sees a quiet chat, and still says "Connected".',
          },
          {
            id: "server",
            text: "Only the server",
            why:
              "A dead line sends no event to the page. It looks like a quiet one, and only the " +
              "end that asks for a sign of life can tell them apart.",
          },
        ],
      },
      {
        id: "only-page-asks",
        setting:
          "The page has its heartbeat, but the server has none. The chat is quiet. Ana's line " +
          "dies. Her page notices, closes its socket, and opens a new one on another network.",
        ask: "When does the server let go of the old socket?",
        choices: [
          {
            id: "line-dies",
            text: "As soon as the line dies",
            why:
              "No event says that a line has died. An open socket that carries nothing looks " +
              "the same, dead or alive.",
          },
          {
            id: "page-closes",
            text: "When the page closes that socket",
            why: "Closing is a message too, and the dead line cannot carry it to the server.",
          },
          {
            id: "new-socket",
            text: "When her new socket opens",
            why:
              "The server does not know that the two sockets are one page. The new one could " +
              "be a second tab.",
          },
          {
            id: "keeps-it",
            text: "At none of these moments",
            right: true,
            why:
              "The page's heartbeat helps only the page. The server keeps memory for the old " +
              "socket until it finds out for itself.",
          },
        ],
      },
    ],
  },
  4: {
    cases: [
      {
        id: "no-limit",
        setting:
          "Ben's page has stopped reading, but its socket is open. This server never cuts a " +
          "socket. It writes 30 MB of new messages to every page, which is far more than the " +
          "network can hold.",
        ask: "What happens to the messages for Ben?",
        choices: [
          {
            id: "pile-up",
            text: "They wait in the server's memory.",
            right: true,
            why:
              "Node keeps what it cannot send yet, with no limit. So one sleeping page can use " +
              "up the memory that everybody needs.",
          },
          {
            id: "dropped",
            text: "The socket throws the extra ones away.",
            why:
              "An open socket never skips anything. All that is written must come out in " +
              "order, so it has to be kept somewhere.",
          },
          {
            id: "blocks",
            text: "They hold up the other pages' messages.",
            why:
              "In Node, a write to a socket does not wait for the reader. The others notice " +
              "nothing, until the server runs out of memory.",
          },
        ],
      },
      {
        id: "skipped",
        setting:
          "Another server skips messages for a slow page. Ben's page gets message 1, is skipped " +
          "for 2 and 3, and gets 4. Then its socket closes, and message 5 is stored. The page " +
          "connects again, with its newest cursor.",
        ask: "Which messages does the new socket bring?",
        choices: [
          {
            id: "missing",
            text: "Messages 2, 3 and 5",
            why:
              'A cursor is not a list of what the page has. It says "I have everything up to ' +
              'here", and the server believes it.',
          },
          {
            id: "after-cursor",
            text: "Message 5 alone",
            right: true,
            why:
              "Message 4 moved the cursor past the hole, and the page does not know of it. If " +
              "the server had cut the socket after 1, the page would now get all the rest.",
          },
          {
            id: "all",
            text: "Messages 1 to 5",
            why:
              "The whole history goes only to a page with no cursor. This one has a cursor, " +
              "so it gets what came after that.",
          },
        ],
      },
    ],
  },
} satisfies Questions;

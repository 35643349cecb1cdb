// Mistakes in asking for news. The wrong programs are edits of step 2's solution.
import type { Mistake } from "../../../shared/workbook/check/mistakes.ts";
import { editsOf } from "../edits.ts";

const [server, store, polling] = ["server.ts", "store.ts", "polling.ts"].map(editsOf);
const CURSOR = "`${run}_${messages.length}`";
const SINCE = "messages.slice(cursorRun === run ? Number(count) : 0)";
const CONNECTED = 'showConnection("connected");';

export const SHORT_POLLING = polling(["wait = 25;", "await pause(1000);"]);

export const pollingMistakes: Mistake[] = [
  {
    id: "never-polls",
    why: "The server cannot speak first over HTTP. A page that does not keep asking never hears of a new message.",
    hints: [
      "How many requests does the Network tab show after ten seconds?",
      "Look at what happens in polling.ts after a reply has been handled.",
      "Put the fetch in a while (true) loop, with await. Until the server holds requests, add await pause(1000).",
    ],
    wrong: [polling([CONNECTED, `${CONNECTED}\nreturn;`]), polling(["\nkeepPolling();", ""])],
  },
  {
    id: "stops-when-quiet",
    why: "When the chat is quiet, a poll ends with no news. After that reply, the page never asked again.",
    hints: [
      "What does your server send when a held request runs out of time?",
      "Follow that reply through the page's code. response.json() throws for an empty body.",
      "Ask again after every reply, also one with no messages.",
    ],
    wrong: [
      polling([
        "cursor = news.cursor;",
        "if (wait > 0 && news.messages.length === 0) return;\ncursor = news.cursor;",
      ]),
    ],
  },
  {
    id: "message-not-delivered",
    why: "The page asks, and no reply holds this message. It was not stored, or the cursor skips it, or a held request was not woken.",
    hints: [
      "In the diagram, what does the page ask for, and what does it get?",
      "Log the cursor and the stored list in your route. A value from req.query is always text, or undefined.",
      "Turn the cursor into a number, and use 0 when there is none. Reply with all that comes after it. When a message is stored, answer every held request.",
    ],
    wrong: [store(["  messages.push(message);", ""])],
  },
  {
    id: "double-slash-url",
    why: "The address has two slashes where one belongs, so it does not match your route.",
    hints: [
      "What is the full address of the request, in the Network tab?",
      "Look for a base address that ends with / and a path that starts with /.",
      'The page and the server share an address, so "/messages" alone is enough.',
    ],
    wrong: [
      polling(["`/messages?", "`${location.origin}//messages?"]),
      polling(["`/messages?", "`//messages?"]),
    ],
  },
  {
    id: "first-load-hangs",
    why: "The server holds a request although it has messages that this page has not seen. The page stays empty until somebody writes.",
    hints: [
      "When should a long poll not wait?",
      "Look at the top of the route, before the request is held.",
      "First work out what is new for this cursor. If there is anything, reply at once, and return.",
    ],
    wrong: [
      server(
        ["!(seconds > 0) || messagesSince(since).length > 0", "false"],
        ["seconds * 1000", "25_000"],
      ),
    ],
  },
  {
    id: "lost-between-polls",
    why: "For a moment after each reply, the page has no request waiting. A message that comes then must be found by the next poll.",
    hints: [
      "How does the server know what this page has not seen?",
      "Look at what the route does when a request arrives. Does it look in the store, or only wait?",
      "Have the page send a cursor. Reply at once with all that came after it, and wait only if there is nothing.",
    ],
    wrong: [
      server(
        [" || messagesSince(since).length > 0", ""],
        [
          "const { since, wait } = req.query;",
          "const { wait } = req.query;\nconst since = wait > 0 ? currentCursor() : '';",
        ],
      ),
    ],
  },
  {
    id: "timestamp-cursor",
    why: "A time is not a position. Two messages can have the same one, so asking for what is later skips the second. The page's clock is also not the server's.",
    hints: [
      "Can two messages have the same cursor?",
      "Look at what the page sends as its cursor, and how the server compares it.",
      "Count in place of timing: let the cursor be how many messages the page has been sent.",
    ],
    wrong: [
      store(
        [CURSOR, "`${Date.parse(messages.at(-1)?.sentAt) || 0}`"],
        [SINCE, "messages.filter((m) => Date.parse(m.sentAt) > Number(cursorRun))"],
      ),
    ],
  },
  {
    id: "overlapping-polls",
    why: "A second poll began before the first was answered. Both used the same cursor, or their replies came in the wrong order.",
    hints: [
      "What does setInterval do when a reply takes longer than the interval?",
      "Look at what starts each poll.",
      "Start the next poll only when the last has ended: a loop with await. Or skip messages that you already have.",
    ],
    wrong: [
      polling(
        ['  let cursor = "";', ""],
        ["async function", 'let cursor = "";\nasync function'],
        [CONNECTED, "return;"],
        ["await pause(2000);", "return;"],
        ["\nkeepPolling();", "\nsetInterval(keepPolling, 1000);"],
      ),
      polling(
        ['  let cursor = "";', ""],
        ["async function", 'let cursor = "";\nasync function'],
        ["const response =", 'await fetch("/messages", { method: "HEAD" });\nconst response ='],
        [CONNECTED, "return;"],
        ["await pause(2000);", "return;"],
        ["\nkeepPolling();", "\nsetInterval(keepPolling, 1000);"],
      ),
    ],
  },
  {
    id: "poll-dies-on-error",
    why: "fetch throws when the network fails. That ended your loop, and the page stays silent until it is reloaded.",
    hints: [
      "Which line asks again, and does it run when fetch throws?",
      "Look for a try and catch. Is it inside the loop, or around it?",
      "Catch the error inside the loop, wait a second or two, and go on with the same cursor.",
    ],
    wrong: [polling(["await pause(2000);", "return;"])],
  },
  {
    id: "short-polling",
    advice: true,
    why: "Asking at intervals works. But most replies are empty, and a message still waits for the next poll.",
    hints: [
      "What could the server do, in place of saying that nothing is new?",
      "Look at TODO 8 in server.ts, and at listen in store.ts.",
      "With nothing new, do not reply yet. Call listen, and reply from its listener or from a timer, whichever is first. Then take the pause out of the page's loop.",
    ],
    wrong: [SHORT_POLLING],
  },
  {
    id: "waiter-never-released",
    advice: true,
    why: "Each held request uses memory. A proxy cuts one that is silent for too long, and a page that has left will never read its reply.",
    hints: [
      "Which three things can end a held request?",
      'Look for a setTimeout, and for a listener for the "close" event of res.',
      'Reply after some 25 seconds, even with nothing new. On "close", clear that timer and stop listening.',
    ],
    wrong: [
      server(["setTimeout(finish, seconds * 1000)", "undefined"]),
      server(['res.on("close", stopWaiting);', ""]),
    ],
  },
  {
    id: "since-ignored",
    advice: true,
    why: "Every reply carries the whole history, so the chat gets slower with each message.",
    hints: [
      "What does the page already have when it asks?",
      "Look at whether the page sends a cursor, and whether the route uses it.",
      "Reply with only the messages after the cursor, and add them to the list.",
    ],
    wrong: [
      {
        ...server(["messages: messagesSince(since) }", 'messages: messagesSince("") }']),
        ...polling([
          "for (const message of",
          'document.querySelector("ol").replaceChildren();\nfor (const message of',
        ]),
      },
    ],
  },
  {
    id: "hot-retry",
    advice: true,
    why: "While the server is down, every open page asks as fast as it can. That drains batteries, and floods the server as it comes back.",
    hints: [
      "How long does a failed request take when there is no server?",
      "Look at what the page does after an error, or after its socket closes.",
      "Wait a second or two before you try again.",
    ],
    wrong: [polling(["await pause(2000);", ""])],
  },
  {
    id: "stale-cursor",
    advice: true,
    why: "After a restart the server counts from 0 again. The page's old cursor is ahead of it, so new messages look old.",
    hints: [
      "The page asks for what came after 3, and the new server has 1 message. What does it get?",
      "Look at what the server does with a cursor that it never gave out.",
      "Make a random id when the server starts, and put it in each cursor. Treat a cursor with another id as no cursor.",
    ],
    wrong: [store(["const run = randomUUID();", 'const run = "always";'])],
  },
];

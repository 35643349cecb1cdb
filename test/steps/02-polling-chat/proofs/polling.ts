// Mistakes in asking for news. The wrong programs are edits of step 2's solution.
import { editsOf, type WrongPrograms } from "../../../support/edits.ts";

const [server, store, view, polling] = ["server.ts", "store.ts", "view.ts", "polling.ts"].map(
  editsOf,
);
const CURSOR = "`${run}_${messages.length}`";
const SINCE = "messages.slice(cursorRun === run ? Number(count) : 0)";
const CONNECTED = 'showConnection("connected");';

export const SHORT_POLLING = polling(["wait = 25;", "await pause(1000);"]);

export const PAUSE_AND_HOLD = polling(["wait = 25;", "wait = 15;\nawait pause(1000);"]);

export const pollingMistakes = {
  "never-polls": [polling([CONNECTED, `${CONNECTED}\nreturn;`]), polling(["\nkeepPolling();", ""])],
  "stops-when-quiet": [
    polling([
      "cursor = news.cursor;",
      "if (wait > 0 && news.messages.length === 0) return;\ncursor = news.cursor;",
    ]),
  ],
  "signal-reused": [
    polling(
      [
        "async function",
        "const stop = new AbortController();\nsetTimeout(() => stop.abort(), 28_000);\nasync function",
      ],
      ['cache: "no-store"', "signal: stop.signal"],
    ),
  ],
  "message-not-delivered": [
    store(["  messages.push(message);", ""]),
    {
      ...store(["  messages.push(message);", ""]),
      ...polling(["let wait = 0;", "let wait = 25;"]),
    },
    store([SINCE, "(cursorRun === run ? messages.slice(Number(count)) : messages.slice(-5))"]),
  ],
  "poll-not-woken": [
    store(["for (const listener of listeners) listener(message);", ""]),
    { ...store(["for (const listener of listeners) listener(message);", ""]), ...PAUSE_AND_HOLD },
    store(["  listeners.add(", "  listeners.clear();\n  listeners.add("]),
  ],
  "leaver-strands-poll": [
    server(
      [
        'res.on("close", stopWaiting);',
        'latest = stopListening;\nres.on("close", () => res.writableEnded || (stopWaiting(), latest()));',
      ],
      ["const app =", "let latest;\nconst app ="],
    ),
  ],
  "answered-twice": [
    server(["    stopListening();\n", ""]),
    { ...server(["    clearTimeout(timer);\n", ""]), ...PAUSE_AND_HOLD },
    server(["    clearTimeout(timer);\n", ""]),
    server(["    clearTimeout(timer);\n", ""], ["seconds * 1000", "60_000"]),
  ],
  "polls-too-slowly": [polling(["wait = 25;", "await pause(15_000);"])],
  "first-message-lost": [
    store(["`${run}_${messages.length}`", "`${run}_${messages.length || 1}`"]),
    polling([
      "cursor = news.cursor;",
      "if (!cursor && news.messages.length === 0) return;\ncursor = news.cursor;",
    ]),
  ],
  "same-time-dropped": [
    view([
      "  const row = newRow();",
      "if (list.lastElementChild?.querySelector('time').dateTime === message.sentAt) return;\nconst row = newRow();",
    ]),
  ],
  "double-slash-url": [
    polling(["`/messages?", "`${location.origin}//messages?"]),
    polling(["`/messages?", "`//messages?"]),
  ],
  "first-load-hangs": [
    server(
      ["!(seconds > 0) || messagesSince(since).length > 0", "false"],
      ["seconds * 1000", "25_000"],
    ),
  ],
  "lost-between-polls": [
    server(
      [" || messagesSince(since).length > 0", ""],
      [
        "const { since, wait } = req.query;",
        "const { wait } = req.query;\nconst since = wait > 0 ? currentCursor() : '';",
      ],
    ),
  ],
  "timestamp-cursor": [
    store(
      [CURSOR, "`${Date.parse(messages.at(-1)?.sentAt) || 0}`"],
      [SINCE, "messages.filter((m) => Date.parse(m.sentAt) > Number(cursorRun))"],
    ),
  ],
  "overlapping-polls": [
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
  "poll-dies-on-error": [
    polling(["await pause(2000);", "return;"]),
    polling(["await pause(2000);", 'await pause(2000);\nawait fetch("/messages");']),
  ],
} satisfies WrongPrograms;

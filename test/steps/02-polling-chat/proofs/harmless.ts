import type { Harmless } from "../../../../scripts/mutate/harmless.ts";

export default {
  "It changes by at most a second when an empty reply comes.": [
    "polling.ts: let wait = 1;",
    "polling.ts: wait = 1;",
    "server.ts: if (!(seconds >= 0) || messagesSince(since).length > 0) {",
    "server.ts: if (!(seconds > 1) || messagesSince(since).length > 0) {",
  ],
  "The body of an error is not JSON, so the next line throws too.": [
    "polling.ts: without if (!response.ok) throw new Error(`The server answered ${response.status}.`);",
  ],
  "It does the same.": [
    "server.ts: const seconds = Math.min(MAX_WAIT_SECONDS, Number(wait));",
    "view.ts: void (false);",
  ],
  "The page already tells the browser not to use its cache.": [
    'server.ts: without res.set("Cache-Control", "no-store");',
    'server.ts: res.set("no-store", "Cache-Control");',
  ],
  'The "close" event of the reply stops the timer and the listener a moment later.': [
    "server.ts: without return;",
    "server.ts: without stopWaiting();",
  ],
  "The checks let a page keep what a restart lost. test/slow/pages/chat-page.test.ts holds this line.":
    ["polling.ts: without clearIfRestarted(news.run);"],
} satisfies Harmless;

// What a reviewer would say of polling. The wrong programs are edits of step 2's solution.
import { editsOf, type WrongPrograms } from "../../../support/edits.ts";
import { SHORT_POLLING } from "./polling.ts";

const [server, store, polling] = ["server.ts", "store.ts", "polling.ts"].map(editsOf);

export const pollingAdvice = {
  "never-pauses": [polling(["wait = 25;", "pause(1000);"]), server(["seconds * 1000", "seconds"])],
  "short-polling": [SHORT_POLLING],
  "waiter-never-released": [
    server(["setTimeout(finish, seconds * 1000)", "undefined"]),
    server(['res.on("close", stopWaiting);', ""]),
    server(['"close", stopWaiting', '"close", stopListening']),
  ],
  "since-ignored": [
    {
      ...server(["messages: messagesSince(since) }", 'messages: messagesSince("") }']),
      ...polling([
        "for (const message of",
        'document.querySelector("ol").replaceChildren();\nfor (const message of',
      ]),
    },
  ],
  "hot-retry": [polling(["await pause(2000);", ""])],
  "stale-cursor": [store(["const run = randomUUID();", 'const run = "always";'])],
} satisfies WrongPrograms;

import type { Catalogue } from "../../../support/catalogue.ts";
import { editsOf } from "../../../support/edits.ts";
import { pageMistakes } from "./page.ts";
import { pageAdvice } from "./page-advice.ts";
import { PAUSE_AND_HOLD, pollingMistakes, SHORT_POLLING } from "./polling.ts";
import { pollingAdvice } from "./polling-advice.ts";
import { replyingMistakes } from "./replying.ts";

const [server, store, view, polling] = ["server.ts", "store.ts", "view.ts", "polling.ts"].map(
  editsOf,
);
const GUARD = "!isJsonObject(input) || !isText(input.user) || !isText(input.message)";
const LIMIT = "const problem = tooLong(input.user, input.message);";
const PUSH = "  messages.push(message);\n  for (const listener of listeners) listener(message);";
const POLLS_ANOTHER_ORIGIN = polling(["`/messages?", "`http://127.0.0.1:3000/messages?"]);
const POSTS_TO_ANOTHER_ORIGIN = view(['"/message"', '"http://127.0.0.1:3000/message"']);
const NO_PAGE_YET = { "polling.ts": "" };
const ASKS_ONCE = polling(["wait = 25;", "return;"]);
const allowing = (headers: string) =>
  server([
    "express();",
    `express();\napp.use((_, res, next) => res.set({ ${headers} }) && next());`,
  ]);

export default {
  starter: "route-missing",
  wrong: {
    "no-validation": [store([GUARD, "!input"], [LIMIT, "const problem = undefined;"])],
    "messages-not-listed": [{ ...NO_PAGE_YET, ...store(["  messages.push(message);\n", ""]) }],
    "no-cursor": [{ ...ASKS_ONCE, ...server(["cursor: currentCursor(), ", ""]) }],
    "cursor-not-used": [
      { ...ASKS_ONCE, ...store(["cursorRun === run ? Number(count) : 0", "0"]) },
      { ...ASKS_ONCE, ...store(["Number(count)", "Number(count) + 1"]) },
    ],
    "truthy-validation": [
      store([GUARD, "!input?.user || !input.message"]),
      store(["value.trim() !==", "value !=="]),
    ],
    "rejects-with-500": [store(["!isJsonObject(input) || ", ""])],
    "reply-without-stopping": [
      store([
        `  if (${GUARD})`,
        `  if (!isText(input?.user) && input?.message) messages.push(input);\n  if (${GUARD})`,
      ]),
    ],
    "lost-write": [
      store([
        PUSH,
        `const copy = [...messages, message];
          setTimeout(() => {
            messages.splice(0, messages.length, ...copy);
            for (const listener of listeners) listener(message);
          });`,
      ]),
    ],
    "rejects-with-success": [server(["res.status(400)", "res"])],
    "reply-after-refusal": [server(["else res.type", "res.type"])],
    "refusal-not-400": [{ "server.ts": [["res.status(400)", "res.status(404)"]] }],
    "no-length-limit": [store(["if (problem) return problem;", ""])],
    ...replyingMistakes,
    ...pageMistakes,
    ...pollingMistakes,
    ...pageAdvice,
    ...pollingAdvice,
    // Mistakes that are explained elsewhere, made again here.
    "page-imports-server": [
      view(
        ["import type { Message }", "import { addMessage, type Message }"],
        ["const sent =", "addMessage({});\nconst sent ="],
      ),
      {
        ...store(
          ['import { randomUUID } from "node:crypto";', "const randomUUID = Math.random;"],
          [
            'import { isJsonObject, tooLong } from "../../shared/chat/server.ts";',
            "const isJsonObject = (value) => value, tooLong = () => {};",
          ],
          ["= randomUUID()", "= `${randomUUID()}`"],
        ),
        ...polling(
          ["import type { Message }", "import { listen }"],
          ["\nkeepPolling();", "\nlisten(showMessage);"],
        ),
      },
    ],
    "never-replies": [server(["    reply();\n    return;", "return;"])],
    "wrong-port": [
      polling(["`/messages?", "`http://localhost:8080/messages?"]),
      polling(["`/messages?", "`http://localhost/messages?"]),
      view(['"/message"', '"http://localhost:8080/message"']),
    ],
    "cors-missing": [
      POLLS_ANOTHER_ORIGIN,
      { ...POSTS_TO_ANOTHER_ORIGIN, ...allowing('"Access-Control-Allow-Origin": "*"') },
    ],
    "valid-request-500": [server(["req.query;", "req.body;"])],
  },
  correct: {
    "short polling": SHORT_POLLING,
    "another origin, which the server allows": {
      ...POLLS_ANOTHER_ORIGIN,
      ...POSTS_TO_ANOTHER_ORIGIN,
      ...allowing('"Access-Control-Allow-Origin": "*", "Access-Control-Allow-Headers": "*"'),
    },
    "a port of its own when it is given none, which the page names": {
      ...server(["?? 3000", "?? 8080"]),
      ...polling(["`/messages?", "`http://localhost:8080/messages?"]),
      ...view(['"/message"', '"http://localhost:8080/message"']),
    },
    "a pause between polls that are held": PAUSE_AND_HOLD,
    "a plain count as the cursor, 201, trimmed text, a welcome and newest first": {
      ...server(['else res.type("text").send("ok")', "else res.status(201).json(req.body)"]),
      ...store(
        ["`${run}_${messages.length}`", "`${messages.length}`"],
        ["cursorRun === run ? Number(count) : 0", "Number(cursorRun) || 0"],
        ["message: input.message,", "message: input.message.trim(),"],
        ["Message[] = [];", 'Message[] = [{ user: "Host", message: "Welcome!", sentAt: "" }];'],
      ),
      ...view(["list.append(", "list.prepend("]),
    },
    "times that never repeat as the cursor": store(
      ["new Date().toISOString()", "Math.max(Date.now(), (messages.at(-1)?.sentAt ?? 0) + 1)"],
      ["`${run}_${messages.length}`", "`${messages.at(-1)?.sentAt ?? 0}`"],
      [
        "messages.slice(cursorRun === run ? Number(count) : 0)",
        "messages.filter((m) => m.sentAt > Number(cursorRun))",
      ],
    ),
    "the whole list each time, drawn afresh": {
      ...server(["messages: messagesSince(since) }", 'messages: messagesSince("") }']),
      ...polling([
        "for (const message of",
        'document.querySelector("ol").replaceChildren();\nfor (const message of',
      ]),
    },
    "the name and the text on one line, and alert for a problem": view(
      ["row.user.textContent = message.user;", ""],
      ["= message.message;", "= `${message.user}: ${message.message}`;"],
      ["showNoAnswer();", 'alert("The server did not answer.");'],
    ),
    "a poll every ten seconds, and longer pauses after each failure": polling(
      ["wait = 25;", "await pause(10_000);\ndelay = 5000;"],
      ["await pause(2000);", "await pause((delay *= 2));"],
      ['let cursor = "";', 'let cursor = "";\nlet delay = 5000;'],
    ),
    "a chat of changes and commands": new URL(
      "../../04-likes-dislikes/proofs/chat-of-changes",
      import.meta.url,
    ),
    "a chat of totals and routes, in CommonJS": new URL(
      "../../04-likes-dislikes/proofs/chat-of-totals",
      import.meta.url,
    ),
  },
} satisfies Catalogue;

import type { Catalogue } from "../../shared/checker/mistakes/explanations.ts";
import { pageMistakes } from "./chat/page.ts";
import { pageAdvice } from "./chat/page-advice.ts";
import { PAUSE_AND_HOLD, pollingMistakes, SHORT_POLLING } from "./chat/polling.ts";
import { pollingAdvice } from "./chat/polling-advice.ts";
import { editsOf } from "./edits.ts";

const [server, store, view, polling] = ["server.ts", "store.ts", "view.ts", "polling.ts"].map(
  editsOf,
);
const GUARD = "!isJsonObject(input) || !isText(input.user) || !isText(input.message)";
const LIMIT = "const problem = tooLong(input.user, input.message);";
const PUSH = "  messages.push(message);\n  for (const listener of listeners) listener(message);";

export default {
  starter: "route-missing",
  hints: [
    "How far does a message get: to the server, into the store, into a reply, onto the page?",
    "Open the page with F12's Network tab, send one message, and read each request and its reply.",
    "Get one piece working at a time, in the order of the TODOs. Try the server's routes with curl before you write the page.",
  ],
  mistakes: [
    {
      id: "no-validation",
      why: "The server took a body that is not a message. Your page may never send one, but anyone can send anything with curl.",
      hints: [
        "What does your server store when the body is {}?",
        "Look at addMessage in store.ts, and at what the route does with its result.",
        "Check isJsonObject(input) first, and then both fields. If one is wrong, return a reason. The route sends that with status 400.",
      ],
      wrong: [store([GUARD, "!input"], [LIMIT, "const problem = undefined;"])],
    },
    {
      id: "truthy-validation",
      why: 'A field can be there and still be wrong. To JavaScript, 5, {} and "   " all count as true.',
      hints: [
        "Which values get past if (!message)?",
        "Look at how you test user and message. Do you test their type?",
        'Each must have typeof "string", and must not be "" after trim().',
      ],
      wrong: [
        store([GUARD, "!input?.user || !input.message"]),
        store(["value.trim() !==", "value !=="]),
      ],
    },
    {
      id: "rejects-with-500",
      why: "A bad request made your code throw, or send a 5xx. That status blames the server. The caller's fault is a 4xx.",
      hints: [
        "Which line expects something that this body does not have?",
        "Look for a property or a method that is used before its value is checked.",
        "Check that the body is an object, and that a field is a string, before you use it. Refuse with 400.",
      ],
      wrong: [store(["!isJsonObject(input) || ", ""])],
    },
    {
      id: "reply-without-stopping",
      why: "Refusing does not end a function. The lines after the refusal ran, and stored what you had refused.",
      hints: [
        "What is the next line that runs after your refusal?",
        "Look at each place that refuses, and at whoever calls it.",
        "Check before you store, and return straight after a refusal.",
      ],
      wrong: [
        store([
          `  if (${GUARD})`,
          `  if (!isText(input?.user) && input?.message) messages.push(input);\n  if (${GUARD})`,
        ]),
      ],
    },
    {
      id: "lost-write",
      why: "Two requests each read the list, waited, and wrote their own copy back. The later write erased the earlier.",
      hints: [
        "What can another request do while this one waits?",
        "Look for an await or a callback between reading the list and changing it.",
        "Keep one array in memory, and push to it. Do not wait in between.",
      ],
      wrong: [
        store([
          PUSH,
          `const copy = [...messages, message];
          setTimeout(() => {
            messages.splice(0, messages.length, ...copy);
            for (const listener of listeners) listener(message);
          });`,
        ]),
      ],
    },
    {
      id: "rejects-with-success",
      why: "The server did not keep the message, but its status says that all went well. A caller looks at the status, and not at the words.",
      hints: [
        "Which status does a reply have if you choose none?",
        "Look at what the route does with the reason for a refusal.",
        "Send the reason with res.status(400), and set the status before you call send.",
      ],
      wrong: [server(["res.status(400)", "res"])],
    },
    {
      id: "reply-after-refusal",
      advice: true,
      why: "Sending a reply does not end a function. The lines after your refusal ran, and tried to reply again.",
      hints: [
        "What is the next line that runs after your 400?",
        "Look at the line in the error, and at the if above it.",
        "Put return after the refusal, or put the rest in an else.",
      ],
      wrong: [server(["else res.type", "res.type"])],
    },
    {
      id: "refusal-not-400",
      advice: true,
      why: "A status tells the caller what kind of thing went wrong. The chat's protocol uses 400, which means that the request itself is bad.",
      hints: [
        "Which status does the lesson name for a bad message?",
        "Look at res.status(…) in the route for POST /message.",
        "Refuse with res.status(400).",
      ],
      wrong: [{ "server.ts": [["res.status(400)", "res.status(404)"]] }],
    },
    {
      id: "no-length-limit",
      advice: true,
      why: "Every message is kept in memory, and sent to every page. One that is very long spoils the chat for everybody.",
      hints: [
        "What is the longest name, and the longest message, that your server takes?",
        "Look for tooLong in the lesson's table, and at what you do with its result.",
        "Call tooLong(user, message) before you store. If it gives a reason, return that.",
      ],
      wrong: [store(["if (problem) return problem;", ""])],
    },
    ...pageMistakes,
    ...pollingMistakes,
    ...pageAdvice,
    ...pollingAdvice,
  ],
  again: {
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
    "wrong-port": [polling(["`/messages?", "`http://localhost:8080/messages?"])],
    "valid-request-500": [server(["req.query;", "req.body;"])],
  },
  correct: {
    "short polling": SHORT_POLLING,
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
      ['showProblem("The server', 'alert("The server'],
    ),
    "a poll every ten seconds, and longer pauses after each failure": polling(
      ["wait = 25;", "await pause(10_000);\ndelay = 5000;"],
      ["await pause(2000);", "await pause((delay *= 2));"],
      ['let cursor = "";', 'let cursor = "";\nlet delay = 5000;'],
    ),
    "a chat of changes and commands": "programs/chat-of-changes",
    "a chat of totals and routes, in CommonJS": "programs/chat-of-totals",
  },
} satisfies Catalogue;

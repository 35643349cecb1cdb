import type { Catalogue } from "../../shared/workbook/check/mistakes.ts";
import { pageMistakes } from "./chat/page.ts";
import { pollingMistakes, SHORT_POLLING } from "./chat/polling.ts";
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
    ...pageMistakes,
    ...pollingMistakes,
  ],
  correct: {
    "short polling": SHORT_POLLING,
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
    "a chat of changes and commands": "programs/chat-of-changes",
    "a chat of totals and routes, in CommonJS": "programs/chat-of-totals",
  },
} satisfies Catalogue;

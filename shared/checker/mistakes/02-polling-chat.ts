import { pageMistakes } from "./chat/page.ts";
import { pageAdvice } from "./chat/page-advice.ts";
import { pollingMistakes } from "./chat/polling.ts";
import { pollingAdvice } from "./chat/polling-advice.ts";
import { replyingMistakes } from "./chat/replying.ts";
import type { Explanations } from "./mistake.ts";

export default {
  hints: [
    "How far does a message get: to the server, into the store, into a reply, onto the page?",
    "Open the page with F12's Network tab, send one message, and read each request and its reply.",
    "Get one piece working at a time, in the order of the TODOs. Try the server's routes with curl before you write the page.",
  ],
  mistakes: {
    ...replyingMistakes,
    "no-validation": {
      why: "The server took a body that is not a message. Your page may never send one, but anyone can send anything with curl.",
      hints: [
        "What does your server store when the body is {}?",
        "Look at addMessage in store.ts, and at what the route does with its result.",
        "Check isJsonObject(input) first, and then both fields. If one is wrong, return a reason. The route sends that with status 400.",
      ],
    },
    "messages-not-listed": {
      why: "The route answers, and its reply lacks a message that the server took. It was not stored, or the route does not send it.",
      hints: [
        "Is the message in the array, after the POST?",
        "Log messages at the end of addMessage. Then log what the route gives to res.json.",
        "In addMessage, push the message. Export a function that returns the array, call it in the route, and reply with res.json({ messages: … }).",
      ],
    },
    "no-cursor": {
      why: "Without a cursor, a page cannot say what it already has. (A design of your own is checked once your page polls with it.)",
      hints: [
        "Which number says how much of the array a page has been sent?",
        "Look at TODO 6 in store.ts and in server.ts.",
        "Reply with res.json({ cursor, messages }), where the cursor is the length of the whole array.",
      ],
    },
    "cursor-not-used": {
      why: "The server was given its own cursor back, and did not answer with just what came after it. (A design of your own is checked once your page polls with it.)",
      hints: [
        "What is req.query.since in this request, and what type has it?",
        "Log it in the route. Then log what your function in store.ts gives for it.",
        "Turn it into a number, and use 0 when there is none. messages.slice(count) gives all but the first count.",
      ],
    },
    "truthy-validation": {
      why: 'A field can be there and still be wrong. To JavaScript, 5, {} and "   " all count as true.',
      hints: [
        "Which values get past if (!message)?",
        "Look at how you test user and message. Do you test their type?",
        'Each must have typeof "string", and must not be "" after trim().',
      ],
    },
    "rejects-with-500": {
      why: "A bad request made your code throw, or send a 5xx. That status blames the server. The caller's fault is a 4xx.",
      hints: [
        "Which line expects something that this body does not have?",
        "Look for a property or a method that is used before its value is checked.",
        "Check that the body is an object, and that a field is a string, before you use it. Refuse with 400.",
      ],
    },
    "reply-without-stopping": {
      why: "Refusing does not end a function. The lines after the refusal ran, and stored what you had refused.",
      hints: [
        "What is the next line that runs after your refusal?",
        "Look at each place that refuses, and at whoever calls it.",
        "Check before you store, and return straight after a refusal.",
      ],
    },
    "lost-write": {
      why: "Two requests each read the list, waited, and wrote their own copy back. The later write erased the earlier.",
      hints: [
        "What can another request do while this one waits?",
        "Look for an await or a callback between reading the list and changing it.",
        "Keep one array in memory, and push to it. Do not wait in between.",
      ],
    },
    "rejects-with-success": {
      why: "The server did not keep the message, but its status says that all went well. A caller looks at the status, and not at the words.",
      hints: [
        "Which status does a reply have if you choose none?",
        "Look at what the route does with the reason for a refusal.",
        "Send the reason with res.status(400), and set the status before you call send.",
      ],
    },
    "reply-after-refusal": {
      advice: true,
      why: "Sending a reply does not end a function. The lines after your refusal ran, and tried to reply again.",
      hints: [
        "What is the next line that runs after your 400?",
        "Look at the line in the error, and at the if above it.",
        "Put return after the refusal, or put the rest in an else.",
      ],
    },
    "refusal-not-400": {
      advice: true,
      why: "A status tells the caller what kind of thing went wrong. The chat's protocol uses 400, which means that the request itself is bad.",
      hints: [
        "Which status does the lesson name for a bad message?",
        "Look at res.status(…) in the route for POST /message.",
        "Refuse with res.status(400).",
      ],
    },
    "no-length-limit": {
      advice: true,
      why: "Every message is kept in memory, and sent to every page. One that is very long spoils the chat for everybody.",
      hints: [
        "What is the longest name, and the longest message, that your server takes?",
        "Look for tooLong in the lesson's table, and at what you do with its result.",
        "Call tooLong(user, message) before you store. If it gives a reason, return that.",
      ],
    },
    "deployed-address": {
      advice: true,
      why: "The page names a deployed host. On your own computer it still talks to that one, so you cannot try a change to your server before you deploy it.",
      hints: [
        "When you open the page on your own computer, which server does it ask?",
        "Look for https:// and wss:// in the page's code.",
        'Keep the address in one constant. Make it your local server when location.hostname is "localhost" or "127.0.0.1", and the deployed one otherwise.',
      ],
    },
    ...pageMistakes,
    ...pollingMistakes,
    ...pageAdvice,
    ...pollingAdvice,
  },
} satisfies Explanations;

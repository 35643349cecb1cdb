import { bodyMistakes } from "./chat/bodies.ts";
import type { Explanations } from "./mistake.ts";
import { replyMistakes } from "./subjects/reply.ts";
import { requestMistakes } from "./subjects/request.ts";

export default {
  hints: [
    "What do req.username and req.body hold when your handler starts?",
    "Log both in the handler, and send the curl command from the failure.",
    "Give each function one job: the header, then the body, then the reply. Each middleware ends in next() or in a refusal.",
  ],
  mistakes: {
    ...requestMistakes,
    ...replyMistakes,
    "body-not-read": {
      why: "Express does not read a body by itself. req.body is undefined until a middleware has read the body and set it, and none had done so yet.",
      hints: [
        "Which of your functions reads the body? Is it in the list of what Express ran?",
        "Look at the order in which you mount them. The body comes from req's events, not from req.body.",
        'Write a middleware that collects the chunks on "data", and sets req.body on "end". Mount it before anything that uses req.body.',
      ],
    },
    "next-before-body": {
      why: "Your middleware called next() before the body had come. req.on only says what to do later. The lines after it run at once.",
      hints: [
        'Which runs first: the line after req.on("end", …), or the function that you gave it?',
        "Look at where next() is called. Put a console.log there, and another where req.body is set.",
        'Call next() once, inside the "end" listener, after you set req.body. If you read the body with a promise, await it first.',
      ],
    },
    "parsed-before-body": {
      why: "Your middleware judged the body before any of it had come. req.on only says what to do later. The lines after it run at once.",
      hints: [
        "How much of the body do you have when JSON.parse runs?",
        'Log the text just before you parse it. Is that line inside the "end" listener?',
        'Move the parsing, the check and next() into the function that you give to req.on("end", …).',
      ],
    },
    "parser-not-hand-written": {
      why: "A ready-made parser did the work. This step is about what such a parser does inside. You will use one in step 7.",
      hints: [
        "What does express.json do with a request, step by step?",
        'Read the lesson\'s part on the tools, and its "data" and "end" events.',
        "Remove express.json. Collect the chunks, join them at the end, and call JSON.parse on the text.",
      ],
    },
    "curl-refused": {
      why: "Your parser works only for some values of the Content-Type header, and curl's --data sends another one.",
      hints: [
        "Which Content-Type does the lesson's command send? Add -v to it and see.",
        "Look for code that depends on that header.",
        "Read and parse the body whatever the header says.",
      ],
    },
    "content-type-required": {
      why: "Your parser works for curl's Content-Type only. The task is to read the body whatever that header says.",
      hints: [
        "What differs between this request and the lesson's command?",
        "Look for code that depends on the Content-Type header, such as express.urlencoded.",
        "Read the bytes from req yourself, and never look at that header.",
      ],
    },
    "chunks-joined-with-comma": bodyMistakes["chunks-joined-with-comma"],
    "first-chunk-only": {
      why: "A body can arrive in many chunks. On your own machine a small one comes whole, so this hides until the network is slow.",
      hints: [
        "How do you know that the whole body has arrived?",
        'Look at what you do in the "data" listener.',
        'On "data", only add the chunk to a list. Parse on "end".',
      ],
    },
    "latin1-body": {
      why: "Each byte was turned into a letter of its own. In UTF-8, ë is two bytes and an emoji is four.",
      hints: [
        "How many bytes is the text Zoë?",
        "Look at the line that turns bytes into text. String.fromCharCode knows nothing of UTF-8.",
        'Join the chunks with Buffer.concat, and call toString("utf8") on the result.',
      ],
    },
    "split-utf8": {
      advice: true,
      why: "Each chunk was turned into text alone. When a character's bytes are in two chunks, both halves become �.",
      hints: [
        "What does half of an emoji look like as text?",
        'Look at the "data" listener. text += chunk decodes that chunk at once.',
        'Keep the Buffers, and decode once at the end. Or call req.setEncoding("utf8") first.',
      ],
    },
    "empty-string-refused": {
      advice: true,
      why: 'The empty text, "", is a string too. It only counts as false in an if.',
      hints: [
        'What is !""?',
        "Look at the test of each item.",
        'typeof item === "string" is enough.',
      ],
    },
    "no-size-limit": {
      advice: true,
      why: "Your parser keeps a body of any size, so one caller can fill the server's memory.",
      hints: [
        "What happens if somebody sends ten gigabytes?",
        'Look at the "data" listener. chunk.length is the number of bytes in a chunk.',
        "Add up the lengths. Past a limit such as 100 kB, keep no more chunks, and answer 413, once.",
      ],
    },
  },
} satisfies Explanations;

import type { Catalogue } from "../../shared/checker/mistakes/explanations.ts";
import { editsOf } from "./edits.ts";
import { replyMistakes } from "./subjects/reply.ts";
import { requestMistakes } from "./subjects/request.ts";

const server = editsOf("server.ts");
const DECODE = 'Buffer.concat(chunks).toString("utf8")';
const START = "  const chunks: Buffer[] = [];";
const ROUTE = "identifyUser, parseSubjects,";
const GO_ON = "next();\n  });";
const PARSE_TEXT = `(req, res, next) => {
  req.body = parseJson(String(req.body));
  if (isArrayOfStrings(req.body)) next();
  else res.sendStatus(400);
},`;
const QUIET_ERRORS =
  "app.use((error, req, res, next) => res.sendStatus(error.status));\nconst port";

export default {
  starter: "not-mounted",
  hints: [
    "What do req.username and req.body hold when your handler starts?",
    "Log both in the handler, and send the curl command from the failure.",
    "Give each function one job: the header, then the body, then the reply. Each middleware ends in next() or in a refusal.",
  ],
  mistakes: [
    ...requestMistakes,
    ...replyMistakes,
    {
      id: "body-not-read",
      why: "Express does not read a body by itself. req.body is undefined until a middleware has read the body and set it, and none had done so yet.",
      hints: [
        "Which of your functions reads the body? Is it in the list of what Express ran?",
        "Look at the order in which you mount them. The body comes from req's events, not from req.body.",
        'Write a middleware that collects the chunks on "data", and sets req.body on "end". Mount it before anything that uses req.body.',
      ],
      wrong: [server([ROUTE, "identifyUser,"]), server([ROUTE, `identifyUser, ${PARSE_TEXT}`])],
    },
    {
      id: "next-before-body",
      why: "Your middleware called next() before the body had come. req.on only says what to do later. The lines after it run at once.",
      hints: [
        'Which runs first: the line after req.on("end", …), or the function that you gave it?',
        "Look at where next() is called. Put a console.log there, and another where req.body is set.",
        'Call next() once, inside the "end" listener, after you set req.body. If you read the body with a promise, await it first.',
      ],
      wrong: [
        server([GO_ON, "});\nnext();"]),
        server([GO_ON, "});"], ["size += chunk.length;", "next();"]),
        server([GO_ON, "});\nnext();"], [START, `req.body = [];\n${START}`]),
      ],
    },
    {
      id: "parsed-before-body",
      why: "Your middleware judged the body before any of it had come. req.on only says what to do later. The lines after it run at once.",
      hints: [
        "How much of the body do you have when JSON.parse runs?",
        'Log the text just before you parse it. Is that line inside the "end" listener?',
        'Move the parsing, the check and next() into the function that you give to req.on("end", …).',
      ],
      wrong: [server(['req.on("end", () => {', "{"], [GO_ON, "next();\n}"])],
    },
    {
      id: "parser-not-hand-written",
      why: "A ready-made parser did the work. This step is about what such a parser does inside. You will use one in step 7.",
      hints: [
        "What does express.json do with a request, step by step?",
        'Read the lesson\'s paragraph on streams, and its "data" and "end" events.',
        "Remove express.json. Collect the chunks, join them at the end, and call JSON.parse on the text.",
      ],
      wrong: [
        server([ROUTE, `identifyUser, express.json(), ${PARSE_TEXT.replace(/req.body = .*/, "")}`]),
        server(["app.post(", "app.use(express.json());\napp.post("]),
      ],
    },
    {
      id: "curl-refused",
      why: "Your parser works only for some values of the Content-Type header, and curl's --data sends another one.",
      hints: [
        "Which Content-Type does the lesson's command send? Add -v to it and see.",
        "Look for code that depends on that header.",
        "Read and parse the body whatever the header says.",
      ],
      wrong: [server([START, `if (!req.is("json")) return void res.sendStatus(415);\n${START}`])],
    },
    {
      id: "content-type-required",
      why: "Your parser works for curl's Content-Type only. The task is to read the body whatever that header says.",
      hints: [
        "What differs between this request and the lesson's command?",
        "Look for code that depends on the Content-Type header, such as express.urlencoded.",
        "Read the bytes from req yourself, and never look at that header.",
      ],
      wrong: [
        server([START, `if (!req.is("urlencoded")) return void res.sendStatus(415);\n${START}`]),
      ],
    },
    {
      id: "chunks-joined-with-comma",
      why: "Both chunks were read, and a comma was put between them. A list does that when it is turned into text.",
      hints: [
        'What does String(["Be", "es"]) give?',
        "Look at the line that turns your list of chunks into text.",
        "Join the bytes with Buffer.concat(chunks), and call toString on the result.",
      ],
      wrong: [server([DECODE, "chunks.toString()"])],
    },
    {
      id: "first-chunk-only",
      why: "A body can arrive in many chunks. On your own machine a small one comes whole, so this hides until the network is slow.",
      hints: [
        "How do you know that the whole body has arrived?",
        'Look at what you do in the "data" listener.',
        'On "data", only add the chunk to a list. Parse on "end".',
      ],
      wrong: [
        server([DECODE, "String(chunks[0])"]),
        server(["chunks.push(chunk)", "chunks[0] = chunk"]),
      ],
    },
    {
      id: "latin1-body",
      why: "Each byte was turned into a letter of its own. In UTF-8, ë is two bytes and an emoji is four.",
      hints: [
        "How many bytes is the text Zoë?",
        "Look at the line that turns bytes into text. String.fromCharCode knows nothing of UTF-8.",
        'Join the chunks with Buffer.concat, and call toString("utf8") on the result.',
      ],
      wrong: [server([DECODE, "String.fromCharCode(...Buffer.concat(chunks))"])],
    },
    {
      id: "split-utf8",
      advice: true,
      why: "Each chunk was turned into text alone. When a character's bytes are in two chunks, both halves become �.",
      hints: [
        "What does half of an emoji look like as text?",
        'Look at the "data" listener. text += chunk decodes that chunk at once.',
        'Keep the Buffers, and decode once at the end. Or call req.setEncoding("utf8") first.',
      ],
      wrong: [server([DECODE, 'chunks.join("")'])],
    },
    {
      id: "empty-string-refused",
      advice: true,
      why: 'The empty text, "", is a string too. It only counts as false in an if.',
      hints: [
        'What is !""?',
        "Look at the test of each item.",
        'typeof item === "string" is enough.',
      ],
      wrong: [server(["(item) => typeof", "(item) => item && typeof"])],
    },
    {
      id: "no-size-limit",
      advice: true,
      why: "Your parser keeps a body of any size, so one caller can fill the server's memory.",
      hints: [
        "What happens if somebody sends ten gigabytes?",
        'Look at the "data" listener. chunk.length is the number of bytes in a chunk.',
        "Add up the lengths. Past a limit such as 100 kB, keep no more chunks, and answer 413, once.",
      ],
      wrong: [server(["100 * 1024", "Infinity"])],
    },
  ],
  again: {
    "crashes-on-request": [server(["if (size > MAX_BODY_BYTES) return;", ""])],
  },
  correct: {
    "CommonJS, factories, a router, for await, logs and a second listen":
      "programs/subjects-commonjs",
    "modules, stream consumers, timers, a third middleware and next(error)":
      "programs/subjects-modules",
    "the bytes read by express.text": server(
      [ROUTE, `identifyUser, express.text({ type: "*/*" }), ${PARSE_TEXT}`],
      ["const port", QUIET_ERRORS],
    ),
    "the bytes read by express.raw, before the name": server(
      [ROUTE, `express.raw({ type: () => true }), ${PARSE_TEXT} identifyUser,`],
      ["const port", QUIET_ERRORS],
    ),
    "a huge body is refused, and no more of it is read": server([
      "size += chunk.length;",
      "size += chunk.length;\nif (size > MAX_BODY_BYTES) req.pause();",
    ]),
    "a huge body's connection is closed, with a megabyte of logs": server(
      ["size += chunk.length;", "size += chunk.length;\nif (size > MAX_BODY_BYTES) req.destroy();"],
      ["const app =", 'console.log("log ".repeat(250_000));\nconst app ='],
    ),
  },
} satisfies Catalogue;

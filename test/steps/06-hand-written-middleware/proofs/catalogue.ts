import type { Catalogue } from "../../../support/catalogue.ts";
import { editsOf } from "../../../support/edits.ts";
import { testMistakes } from "./own-tests.ts";
import { replyMistakes } from "./reply.ts";
import { requestMistakes } from "./request.ts";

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
  wrong: {
    ...requestMistakes,
    ...replyMistakes,
    ...testMistakes,
    "body-not-read": [
      server([ROUTE, "identifyUser,"]),
      server([ROUTE, `identifyUser, ${PARSE_TEXT}`]),
    ],
    "next-before-body": [
      server([GO_ON, "});\nnext();"]),
      server([GO_ON, "});"], ["size += chunk.length;", "next();"]),
      server([GO_ON, "});\nnext();"], [START, `req.body = [];\n${START}`]),
    ],
    "parsed-before-body": [server(['req.on("end", () => {', "{"], [GO_ON, "next();\n}"])],
    "parser-not-hand-written": [
      server([ROUTE, `identifyUser, express.json(), ${PARSE_TEXT.replace(/req.body = .*/, "")}`]),
      server(["app.post(", "app.use(express.json());\napp.post("]),
    ],
    "curl-refused": [
      server([START, `if (!req.is("json")) return void res.sendStatus(415);\n${START}`]),
    ],
    "content-type-required": [
      server([START, `if (!req.is("urlencoded")) return void res.sendStatus(415);\n${START}`]),
    ],
    "chunks-joined-with-comma": [server([DECODE, "chunks.toString()"])],
    "first-chunk-only": [
      server([DECODE, "String(chunks[0])"]),
      server(["chunks.push(chunk)", "chunks[0] = chunk"]),
    ],
    "latin1-body": [server([DECODE, "String.fromCharCode(...Buffer.concat(chunks))"])],
    "split-utf8": [server([DECODE, 'chunks.join("")'])],
    "empty-string-refused": [server(["(item) => typeof", "(item) => item && typeof"])],
    "no-size-limit": [server(["100 * 1024", "Infinity"])],
    // Mistakes that are explained elsewhere, made again here.
    "crashes-on-request": [server(["if (size > MAX_BODY_BYTES) return;", ""])],
  },
  correct: {
    "CommonJS, factories, a router, for await, logs and a second listen": new URL(
      "subjects-commonjs",
      import.meta.url,
    ),
    "modules, stream consumers, timers, a third middleware and next(error)": new URL(
      "subjects-modules",
      import.meta.url,
    ),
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

import type { Catalogue } from "../../../support/catalogue.ts";
import { editsOf } from "../../../support/edits.ts";

const server = editsOf("server.ts");
const curl = (command: string) => ({ "curl.sh": command });
const PARSER = "express.json(), ";
const RULE = "!isArrayOfStrings(req.body)";
const OLD_PARSER = `(req, res, next) => {
  let text = "";
  req.on("data", (chunk) => { text += chunk; });
  req.on("end", () => { req.body = parseJson(text); next(); });
}, `;
const PARSE_JSON = `function parseJson(text) {
  try { return JSON.parse(text); } catch { return undefined; }
}
const app =`;

export default {
  starter: "express-json-not-used",
  wrong: {
    "express-json-not-used": [server([PARSER, OLD_PARSER], ["const app =", PARSE_JSON])],
    "express-json-not-called": [server([PARSER, "express.json, "])],
    "rule-before-parser": [
      server([`${PARSER}requireSubjects,`, `requireSubjects, ${PARSER}`]),
      server([PARSER, ""], ["app.use(explainError);", "app.use(express.json());"]),
    ],
    "body-not-read": [server([PARSER, ""])],
    "stream-read-twice": [server([PARSER, PARSER + OLD_PARSER], ["const app =", PARSE_JSON])],
    "parsed-twice": [
      server(["isArrayOfStrings(req.body)", "isArrayOfStrings(JSON.parse(req.body))"]),
      server([
        "  if (!isArrayOfStrings(",
        "try { JSON.parse(req.body); } catch { req.body = null; }\nif (!isArrayOfStrings(",
      ]),
    ],
    "validation-deleted": [
      server(["requireSubjects, (req", "(req"]),
      server([RULE, "!Array.isArray(req.body)"]),
    ],
    "body-undefined-500": [server([RULE, `req.body.length === undefined || ${RULE}`])],
    "silent-empty": [server([`  if (${RULE})`, `  req.body ??= [];\n  if (${RULE})`])],
    "urlencoded-added": [
      server([
        PARSER,
        `${PARSER}express.urlencoded(), (req, res, next) => {
            if (req.is("urlencoded")) req.body = Object.keys(req.body);
            next();
          }, `,
      ]),
    ],
    "accepts-any-type": [server([PARSER, 'express.json({ type: "*/*" }), '])],
    "curl-not-fixed": [
      curl(`curl -X POST --data '["Bees"]' -H "X-Username: Ahmed" http://localhost:3000`),
      curl(
        `curl -d '["Bees"]' -H "X-Username: Ahmed" -H "Accept: application/json" localhost:3000`,
      ),
    ],
    "curl-request-changed": [
      curl(`curl --json "["Bees"]" -H "X-Username: Ahmed" localhost:3000`),
      curl(`curl --json '["Bees"]' localhost:3000`),
      curl(`curl --json '["Bees", "Ahmed"]' localhost:3000`),
    ],
    "curl-unreadable": [
      curl(`curl --jsno '["Bees"]' localhost:3000`),
      curl(`curl.exe --% --json '["Bees"]' -H "X-Username: Ahmed" localhost:3000`),
    ],
    // Mistakes that are explained elsewhere, made again here.
    "reply-without-stopping": [server(["${error.message}`);\n    return;", "${error.message}`);"])],
    "rejects-with-500": [server(["res.status(Number(error.status))", "res.status(503)"])],
    "test-not-written": [
      editsOf("server.test.ts")(
        [".send(subjects)", ".send(subjects[0])"],
        ["toBe(413)", "toBe(400)"],
      ),
    ],
    "stack-trace-page": [server(["error instanceof Error", "error instanceof SyntaxError"])],
  },
  correct: {
    "express.json on the app, with the rule in the handler, and --json": {
      ...server(
        [
          `${PARSER}requireSubjects, (req, res) => {`,
          `(req, res) => {\nif (${RULE}) return void res.sendStatus(422);`,
        ],
        ["app.post(", "app.use(express.json());\napp.post("],
      ),
      ...curl(
        `\uFEFF# mine\r\ncurl.exe -sS --json '["Bees"]' \`\r\n --header 'x-username: Ahmed' localhost:3001/\r\n`,
      ),
    },
  },
} satisfies Catalogue;

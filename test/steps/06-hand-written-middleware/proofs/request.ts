// Mistakes of steps 6 and 7 in reading a request. The wrong programs are edits of step 6's solution.
import { editsOf, type WrongPrograms } from "../../../support/edits.ts";

const server = editsOf("server.ts");
const HEADER = 'req.get("X-Username")';
const ROUTE = "identifyUser, parseSubjects,";
const REFUSAL = 'res.status(400).type("text").send("The body must be a JSON array of strings.");';
const RULE = 'Array.isArray(value) && value.every((item) => typeof item === "string")';
const CHUNKS = "  const chunks: Buffer[] = [];";
const PARSER = "function parseSubjects";

export const requestMistakes = {
  "not-mounted": [
    server([ROUTE, ""], ["describeSubjects(req.body)", "describeSubjects([])"]),
    server([ROUTE, ""], ["const port", `app.use(${ROUTE});\nconst port`]),
  ],
  "username-not-set": [server([ROUTE, "parseSubjects,"])],
  "header-not-read": [
    server([HEADER, 'req.headers["X-Username"]']),
    server([HEADER, 'req.get("Username")']),
  ],
  "wrong-property": [
    server(["req.username =", "req.userName ="], ["(req.username)", "(req.userName)"]),
    server(["req.body =", "res.locals.subjects ="], ["(req.body)", "(res.locals.subjects)"]),
    server(["req.body = body;", ""]),
  ],
  "undefined-not-null": [server([" ?? null", ""])],
  "middleware-called-directly": [
    server([
      ROUTE,
      "(req, res, next) => identifyUser(req, res, () => parseSubjects(req, res, next)),",
    ]),
    server(
      [ROUTE, "parseSubjects,"],
      ["(req, res) => {", "(req, res) => {\nidentifyUser(req, res, () => {});"],
    ),
  ],
  "state-leak": [
    server([CHUNKS, ""], [PARSER, `${CHUNKS}\n${PARSER}`]),
    server([CHUNKS, "chunks = [];"], [PARSER, `let chunks;\n${PARSER}`]),
    server(
      ["req.username =", "name = req.username ="],
      ["(req.username)", "(name)"],
      [PARSER, `let name;\n${PARSER}`],
    ),
    server(
      [
        'const noun = subjects.length === 1 ? "subject" : "subjects";',
        'if (subjects.length !== 1) noun = "subjects";',
      ],
      [PARSER, `let noun = "subject";\n${PARSER}`],
    ),
    server(
      [
        "if (!isArrayOfStrings(body)) {",
        "if (!isArrayOfStrings(body)) isBad = true;\nif (isBad) {",
      ],
      [PARSER, `let isBad = false;\n${PARSER}`],
    ),
  ],
  "non-strings-accepted": [
    server([RULE, "Array.isArray(value)"]),
    server(["value.every(", "(!value.length || value.some("], ['=== "string")', '=== "string"))']),
  ],
  "object-not-array": [
    server([
      RULE,
      'value != null && Object.values(value).every((item) => typeof item === "string")',
    ]),
    server([RULE, `value !== undefined && (!Array.isArray(value) || ${RULE})`]),
  ],
  "broken-json-accepted": [server(["return undefined;", "return [];"])],
  "rejects-with-500": [
    server(["status(400)", "status(500)"]),
    server([REFUSAL, 'next(new Error("Bad body"));']),
  ],
  "rejects-with-success": [server([".status(400)", ""])],
  "empty-list-refused": [server([RULE, `${RULE} && value.length > 0`])],
  "reply-without-stopping": [server([`${REFUSAL}\n      return;`, REFUSAL])],
  "parser-on-every-request": [server([ROUTE, ""], ["app.post(", `app.use(${ROUTE});\napp.post(`])],
  "route-not-root": [
    server(['app.post("/"', 'app.post("/subjects"']),
    server([
      'app.post("/"',
      'const api = express.Router();\napp.use("/api", api);\napi.post("/info"',
    ]),
  ],
} satisfies WrongPrograms;

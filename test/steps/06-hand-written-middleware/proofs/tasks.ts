import { type Edits, editsOf } from "../../../support/edits.ts";

const [server, tests] = ["server.ts", "server.test.ts"].map(editsOf);
const PARSE = 'req.body = JSON.parse(Buffer.concat(chunks).toString("utf8"));';

export default [
  server(
    [
      "// TODO 1:",
      'function name(req, res, next) {\nreq.username = req.get("X-Username") ?? null;\nnext();\n} //',
    ],
    ['"/", (req', '"/", name, (req'],
  ),
  server(
    [
      "// TODO 2:",
      `function parse(req, res, next) {
        const chunks = [];
        req.on("data", (chunk) => chunks.push(chunk));
        req.on("end", () => {
          ${PARSE}
          next();
        });
      } //`,
    ],
    ["name, (req", "name, parse, (req"],
  ),
  server([
    PARSE,
    `try { ${PARSE} } catch {}
    const isList = Array.isArray(req.body) && req.body.every((item) => typeof item === "string");
    if (!isList) return res.sendStatus(400);`,
  ]),
  server([
    'res.type("text").send("The reply is not written yet.\\n");',
    `const who = req.username ? "authenticated as " + req.username : "not authenticated";
    const count = req.body.length + (req.body.length === 1 ? " subject" : " subjects");
    const what = count + (req.body.length > 0 ? ": " + req.body.join(", ") : "");
    res.send("You are " + who + ".\\n\\nYou have requested information about " + what + ".");`,
  ]),
  tests([
    "// TODO 5:",
    `test("no name", () => request(server).post("/").send([]).expect(/not authenticated/));
    test("an object", () => request(server).post("/").send({}).expect(400)); //`,
  ]),
] satisfies Edits[];

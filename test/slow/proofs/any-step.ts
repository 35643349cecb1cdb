// The wrong programs here are edits of step 6's solution.
import type { Catalogue } from "../../support/catalogue.ts";
import { editsOf } from "../../support/edits.ts";

const server = editsOf("server.ts");
const APP = "const app = express();";
const REPLY = '  res.type("text").send(`${describeUser';

export default {
  wrong: {
    "does-not-compile": [
      server([APP, "const app = express(;"]),
      {
        ...server([APP, `${APP}\nimport { a } from "./a.ts";\napp.use(a);`]),
        "a.ts": "const a = 1;",
      },
    ],
    "crashes-on-start": [
      server(["app.listen(port, (error)", "http.createServer(app).listen(port, (error)"]),
      server([APP, `${APP}\nprocess.exit(0);`]),
      server(['from "express"', 'from "expres"']),
    ],
    "package-not-listed": [{ "package.json": '{ "type": "module" }' }],
    "never-listens": [
      server(["app.listen(port, (error)", "const start = () => app.listen(port, (error)"]),
      server([APP, `${APP}\nawait new Promise(() => {});`]),
    ],
    "never-replies": [
      server(["?? null;\n  next();", "?? null;"]),
      server(['.type("text").send("The body must be a JSON array of strings.")', ""]),
    ],
    "crashes-on-request": [
      server(["body = parseJson(", "body = JSON.parse("]),
      server([REPLY, `  process.exit(1);\n${REPLY}`]),
    ],
    "valid-request-500": [
      server(["describeSubjects(req.body)", "describeSubjects(req.body.subjects)"]),
    ],
    "valid-request-refused": [
      server(["if (!isArrayOfStrings(body))", "if (isArrayOfStrings(body))"]),
    ],
    "route-missing": [server(['app.post("/"', 'app.get("/"'])],
    "type-error": [
      server(["describeUser(username: string | null)", "describeUser(username: string)"]),
    ],
  },
} satisfies Pick<Catalogue, "wrong">;

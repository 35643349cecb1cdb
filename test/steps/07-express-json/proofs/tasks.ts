import { type Edits, editsOf } from "../../../support/edits.ts";

const [server, curl, tests] = ["server.ts", "curl.sh", "server.test.ts"].map(editsOf);

export default [
  server(["identifyUser, parseSubjects,", "identifyUser, express.json(),"]),
  server([
    "identifyUser, express.json(),",
    "identifyUser, express.json(), (req, res, next) => (isArrayOfStrings(req.body) ? next() : res.sendStatus(400)),",
  ]),
  curl(["-X POST", '-X POST -H "Content-Type: application/json"']),
  server(["// TODO 4:", "app.use((error, req, res, next) => res.sendStatus(400)); //"]),
  tests([
    "// TODO 5:",
    `test("no body", () => request(server).post("/").expect(400));
    test("a huge one", () => request(server).post("/").send(["a".repeat(150_000)]).expect(400)); //`,
  ]),
] satisfies Edits[];

import { type Edits, editsOf } from "../../../support/edits.ts";

const [server, curl] = ["server.ts", "curl.sh"].map(editsOf);

export default [
  server(["identifyUser, parseSubjects,", "identifyUser, express.json(),"]),
  server([
    "identifyUser, express.json(),",
    "identifyUser, express.json(), (req, res, next) => (isArrayOfStrings(req.body) ? next() : res.sendStatus(400)),",
  ]),
  curl(["-X POST", '-X POST -H "Content-Type: application/json"']),
  server(["// TODO 4:", "app.use((error, req, res, next) => res.sendStatus(400)); //"]),
] satisfies Edits[];

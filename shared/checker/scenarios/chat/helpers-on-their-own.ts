// A server that does nothing but call one of the learner's helpers and tell what it did.

import express from "express";
import * as helpers from "the-learners-helpers";

const app = express();
let last = {};

app.post("/:helper", express.json(), (req, res) => {
  const { body, fields } = req.body;
  const outcome = { callbacks: 0, given: undefined, returned: undefined, replied: false };
  last = outcome;
  outcome.returned = Reflect.get(helpers, req.params.helper)(body, fields, res, (checked) => {
    outcome.callbacks += 1;
    outcome.given = checked;
  });
  outcome.replied = res.headersSent;
  if (outcome.returned === res) outcome.returned = "the response";
  if (!outcome.replied) res.status(200).end();
});
app.get("/outcome", (_req, res) => res.json(last));
app.listen(process.env.PORT);

// A server that does nothing but call one of the learner's helpers and tell what it did.

import express from "express";
import * as helpers from "#learner/05-extracted-helpers/helpers.ts";

export interface Outcome {
  returned?: unknown;
  replied: boolean;
  /** How often it called `then`, and what it last gave it. */
  callbacks: number;
  given?: unknown;
}

export interface StrayRead {
  name: string;
  stack: string;
}

const app = express();

/** The first name that `missingFields` reads from a body, if it reads none that it was asked about. */
app.post("/stray-read", express.json(), (req, res) => {
  const { body, fields } = req.body;
  const reads: StrayRead[] = [];
  const get = (target: object, name: string | symbol): unknown => {
    if (typeof name === "string" && !(name in {}))
      reads.push({ name, stack: `${new Error().stack}` });
    return Reflect.get(target, name);
  };
  helpers.missingFields(new Proxy(body, { get }), fields);
  // Object.entries and its like read every field that is there.
  const stray = reads.find(({ name }) => !(name in body));
  res.json((!reads.some(({ name }) => fields.includes(name)) && stray) || {});
});
app.post("/:helper", express.json(), (req, res) => {
  const { body, fields, resFirst } = req.body;
  const outcome: Outcome = { callbacks: 0, replied: false };
  app.locals.outcome = outcome;
  outcome.returned = Reflect.get(helpers, req.params.helper)(
    body,
    ...(resFirst ? [res, fields] : [fields, res]),
    (checked: unknown) => {
      outcome.callbacks += 1;
      outcome.given = checked;
    },
  );
  outcome.replied = res.headersSent;
  if (outcome.returned === res) outcome.returned = "the response";
  if (!outcome.replied) res.status(200).end();
});
app.get("/outcome", (_req, res) => res.json(app.locals.outcome ?? {}));
app.listen(process.env.PORT);

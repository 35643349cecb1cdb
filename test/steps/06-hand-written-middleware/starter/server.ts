import express, { type NextFunction, type Request, type Response } from "express";

// TODO 1: write a middleware that sets `req.username` to the X-Username header, or to null when
// there is none. Mount it, so that Express runs it before the handler.

// TODO 2: write a second middleware that reads the body, parses it as JSON and sets `req.body`.
// Mount it too.
// TODO 3: in that middleware, refuse the request with a 4xx unless the body is an array of strings.

const app = express();

app.post("/", (req, res) => {
  // TODO 4: reply with the two sentences, made from `req.username` and `req.body`.
  res.type("text").send("The reply is not written yet.\n");
});

const port = Number(process.env.PORT ?? 3000);
app.listen(port, (error) => {
  if (error) throw error;
  console.log(`Listening on port ${port}`);
});

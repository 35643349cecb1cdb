import { json } from "node:stream/consumers";
import express from "express";

const app = express();
const refuse = (status) => Object.assign(new Error("Refused"), { status });

app.use((req, _res, next) => {
  req.username = req.header("x-username") ?? null;
  setTimeout(next, 300);
});
app.post("/", async (req, _res, next) => {
  if (req.get("content-length") > 10_000) throw refuse(413);
  req.body = await json(req).catch(() => null);
  next();
});
app.post("/", (req, _res, next) => {
  const fine = Array.isArray(req.body) && req.body.every((item) => `${item}` === item);
  next(fine ? undefined : refuse(400));
});
app.post("/", ({ username, body }, res) => {
  const about = { 0: "0 subjects", 1: `1 subject: ${body}` }[body.length];
  const lines = [
    `You are ${username ? `authenticated as ${username}` : "not authenticated"}.`,
    `You have requested information about ${about ?? `${body.length} subjects: ${body.join(", ")}`}.`,
  ];
  res.type("txt").send(lines.join("\n\n"));
});
app.use((error, _req, res, _next) => res.sendStatus(error.status));

export default app;

import express, { type NextFunction, type Request, type Response } from "express";

const MAX_BODY_BYTES = 100 * 1024;

function identifyUser(req: Request, _res: Response, next: NextFunction): void {
  req.username = req.get("X-Username") ?? null;
  next();
}

// TODO 1: delete the hand-written parser, and all that only it uses. In the route, let
// `express.json()` read and parse the body.
// TODO 2: the parser also had a rule. Write a middleware that refuses with a 4xx unless `req.body`
// is an array of strings, and mount it.
function parseSubjects(req: Request, res: Response, next: NextFunction): void {
  const chunks: Buffer[] = [];
  let size = 0;
  req.on("data", (chunk: Buffer) => {
    size += chunk.length;
    if (size <= MAX_BODY_BYTES) chunks.push(chunk);
    else if (!res.headersSent) res.status(413).type("text").send("The body is over 100 kB.");
  });
  req.on("end", () => {
    if (size > MAX_BODY_BYTES) return;
    // Joined before decoding, because one character's bytes can be in two chunks.
    const body = parseJson(Buffer.concat(chunks).toString("utf8"));
    if (!isArrayOfStrings(body)) {
      res.status(400).type("text").send("The body must be a JSON array of strings.");
      return;
    }
    req.body = body;
    next();
  });
}

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

function isArrayOfStrings(value: unknown): value is string[] {
  return Array.isArray(value) && value.every((item) => typeof item === "string");
}

function describeUser(username: string | null): string {
  return username ? `You are authenticated as ${username}.` : "You are not authenticated.";
}

function describeSubjects(subjects: string[]): string {
  const noun = subjects.length === 1 ? "subject" : "subjects";
  const list = subjects.length > 0 ? `: ${subjects.join(", ")}` : "";
  return `You have requested information about ${subjects.length} ${noun}${list}.`;
}

const app = express();

app.post("/", identifyUser, parseSubjects, (req, res) => {
  res.type("text").send(`${describeUser(req.username)}\n\n${describeSubjects(req.body)}\n`);
});

// TODO 4: mount an error handler after the route, for a body that `express.json()` cannot parse.

const port = Number(process.env.PORT ?? 3000);
app.listen(port, (error) => {
  if (error) throw error;
  console.log(`Listening on port ${port}`);
});

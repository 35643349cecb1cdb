import express, { type NextFunction, type Request, type Response } from "express";

const MAX_BODY_BYTES = 100 * 1024;

function identifyUser(req: Request, _res: Response, next: NextFunction): void {
  req.username = req.get("X-Username") ?? null;
  next();
}

// TODO 1: delete this parser, and let `express.json()` read and parse the body.
// The rule stays: anything but an array of strings is refused with a 4xx.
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

const port = Number(process.env.PORT ?? 3000);
app.listen(port, (error) => {
  if (error) throw error;
  console.log(`Listening on port ${port}`);
});

import cors from "cors";
import express from "express";

const app = express();
app.use(cors());
app.use(express.json());

const comments = [];
const listeners = new Set();
const isWritten = (value) => typeof value === "string" && /\S/.test(value);

function tell(res, comment) {
  res.write(`event: comment\ndata: ${JSON.stringify(comment)}\n\n`);
}

app.get("/stream", (_req, res) => {
  res.set({ "Content-Type": "text/event-stream", "Cache-Control": "no-cache" }).flushHeaders();
  for (const comment of comments) tell(res, comment);
  listeners.add(res);
  res.on("close", () => listeners.delete(res));
});

app.post("/comments", (req, res) => {
  const { member, comment } = req.body ?? {};
  if (!isWritten(member) || !isWritten(comment)) return res.sendStatus(400);
  const saved = { key: `c${comments.length}`, member, comment, likes: 0, dislikes: 0 };
  comments.push(saved);
  for (const listener of listeners) tell(listener, saved);
  res.sendStatus(201);
});

app.patch("/comments/:key", (req, res) => {
  const saved = comments.find(({ key }) => key === req.params.key);
  if (!saved) return res.sendStatus(404);
  const add = req.body?.add;
  if (add !== "likes" && add !== "dislikes") return res.sendStatus(400);
  saved[add]++;
  for (const listener of listeners) tell(listener, saved);
  res.sendStatus(204);
});

app.listen(process.env.PORT ?? 3030);

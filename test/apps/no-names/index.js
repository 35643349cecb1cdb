const path = require("node:path");
const express = require("express");

const app = express();
app.use(express.static(path.join(__dirname, "public")));
app.use(express.urlencoded({ extended: false }));

const notes = [];
const waiting = new Set();

app.get("/api/notes", (req, res) => {
  const seen = Number(req.query.seen) || 0;
  if (seen < notes.length) return res.json(notes.slice(seen));
  const timer = setTimeout(answer, 20000);
  function stopWaiting() {
    clearTimeout(timer);
    waiting.delete(answer);
  }
  function answer() {
    stopWaiting();
    res.json(notes.slice(seen));
  }
  waiting.add(answer);
  res.on("close", stopWaiting);
});

app.post("/api/notes", (req, res) => {
  const note = req.body?.note;
  if (typeof note !== "string" || !note.trim()) return res.sendStatus(400);
  notes.push(note);
  for (const answer of waiting) answer();
  res.sendStatus(204);
});

app.listen(process.env.PORT || 8080);

const cors = require("cors");
const express = require("express");

const app = express();
app.use(cors(), express.json());

const history = [];
const hasText = (value) => typeof value === "string" && value.trim() !== "";

app.get("/history/:from", (req, res) => res.json(history.slice(Number(req.params.from))));

app.post("/say", (req, res) => {
  const { nick, line } = req.body || {};
  if (!hasText(nick) || !hasText(line)) return res.status(422).json({ ok: false });
  history.push({ nick, line });
  res.json({ ok: true });
});

app.listen(3001);

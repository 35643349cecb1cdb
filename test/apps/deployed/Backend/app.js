import cors from "cors";
import express from "express";

const app = express();
app.use(cors());
app.use(express.json());

const chat = [];

function filledIn(value) {
  return typeof value === "string" && value.trim().length > 0;
}

app.get("/", (_req, res) => {
  res.json(chat);
});

app.post("/", (req, res) => {
  const { author, words } = req.body ?? {};
  if (!filledIn(author) || !filledIn(words)) {
    res.status(400).send("Expected an author and some words");
    return;
  }
  chat.push({ author, words, sentAt: Date.now() });
  res.send("ok");
});

app.listen(4000, () => console.log("Chat is on port 4000"));

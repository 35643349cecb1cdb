import express from "express";

const app = express();

function readUsername(req, _res, next) {
  req.username = req.headers["x-username"] ?? null;
  next();
}

function checkList(req, res, next) {
  if (!Array.isArray(req.body) || req.body.some((item) => typeof item !== "string")) {
    return res.status(400).send("Send a list of strings");
  }
  next();
}

app.use(readUsername);
app.use(express.json());
app.use(checkList);

app.post("/", (req, res) => {
  const who = req.username ? `authenticated as ${req.username}` : "not authenticated";
  const count = req.body.length;
  let what = `${count} ${count === 1 ? "subject" : "subjects"}`;
  if (count > 0) what += `: ${req.body.join(", ")}`;
  res.send(`You are ${who}.\n\nYou have requested information about ${what}.\n`);
});

app.listen(3000);

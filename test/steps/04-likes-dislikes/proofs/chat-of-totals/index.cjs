// Unlike the solutions: its own markup, ids made of a prefix and a number, a route for each
// reaction, history fetched once the socket is open, a long poll that ends in 204, and likes
// that show at once and are limited to one for each page.
const { EventEmitter } = require("node:events");
const { join } = require("node:path");
const express = require("express");
const { server: WebSocketServer } = require("websocket");

const posts = [];
const news = new EventEmitter();
let version = 0;

function publish(post, res) {
  post.version = ++version;
  news.emit("post", post);
  res.status(204).end();
}

const app = express().use(
  express.json(),
  express.static(join(__dirname, "public"), { index: false }),
);
app.get("/", (_req, res) => res.redirect("websocket"));
app.get(/^\/(polling|websocket)$/, (_req, res) =>
  res.sendFile("chat.html", { root: join(__dirname, "public") }),
);

app.post("/message", (req, res) => {
  const { user, message } = req.body;
  if ([user, message].some((text) => typeof text !== "string" || !/\S/.test(text))) {
    return res.status(400).json({ error: "user and message are required" });
  }
  posts.push({
    key: `post-${posts.length}`,
    author: user,
    text: message,
    score: { yes: 0, no: 0 },
  });
  publish(posts.at(-1), res);
});

for (const answer of ["yes", "no"]) {
  app.post(`/posts/:key/${answer}`, (req, res) => {
    const post = posts.find(({ key }) => key === req.params.key);
    if (!post) return res.sendStatus(404);
    post.score[answer]++;
    publish(post, res);
  });
}

app.get("/posts", (req, res) => {
  const changed = () => posts.filter((post) => post.version > (req.query.after ?? 0));
  if (changed().length > 0 || !("after" in req.query)) return res.json(changed());
  const wake = () => res.json(changed());
  news.once("post", wake);
  res.setTimeout(20_000, () => res.sendStatus(204));
  res.on("close", () => news.off("post", wake));
});

const sockets = new WebSocketServer({ httpServer: app.listen(9000), autoAcceptConnections: true });
news.on("post", (post) =>
  sockets.broadcastUTF(JSON.stringify({ command: "UPSERT", payload: post })),
);

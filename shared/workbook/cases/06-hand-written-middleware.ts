import type { Questions } from "./case.ts";

export default {
  1: {
    lab: "continuations",
    cases: [
      {
        id: "neither",
        setting: "A request comes with no `X-Username` header.",
        code: `function findName(req, res, next) {
  if (req.get("X-Username")) {
    req.username = req.get("X-Username");
    next();
  }
}
app.post("/", findName, (req, res) => res.send("Hello"));`,
        ask: "What does the caller get?",
        choices: [
          {
            id: "goes-on",
            text: '"Hello", from the handler.',
            why: "Express does not go on when your function ends. It goes on when you call `next()`, and this path never does.",
          },
          {
            id: "not-found",
            text: "A 404, since no handler answered.",
            why: "Express sends 404 when a request is passed on, and nothing is left to run. This request was never passed on.",
          },
          {
            id: "error",
            text: "A 500, for the unfinished middleware.",
            why: "Express cannot tell a middleware that forgot from one that is still busy, perhaps with a body. So it sees no error.",
          },
          {
            id: "hangs",
            text: "No reply, until it gives up.",
            right: true,
            why: "Every path must call `next()` or send a reply. This one does neither, so the request hangs, and no error tells you why.",
          },
        ],
      },
      {
        id: "both",
        setting: "A request comes with no `X-Username` header.",
        code: `function requireName(req, res, next) {
  if (!req.get("X-Username")) res.status(400).send("No");
  next();
}
app.post("/", requireName, (req, res) => {
  deleteEverything();
  res.status(200).send("ok");
});`,
        ask: "What happens?",
        choices: [
          {
            id: "reply-stops",
            text: "The caller gets 400, and nothing is deleted.",
            why: "A reply does not end your function. With no `return`, it goes on to `next()`, and Express runs the handler.",
          },
          {
            id: "refused-and-done",
            text: "The caller gets 400, and everything is deleted.",
            right: true,
            why: "This path finishes in both ways, and it must choose one. From outside it looks refused, but the handler has run. Put a `return` after the reply.",
          },
          {
            id: "last-reply-wins",
            text: "The caller gets 200, and everything is deleted.",
            why: "The handler does run, but the 400 has already left. A request has only one reply, so the second one throws an error on the server.",
          },
        ],
      },
    ],
  },
  2: {
    lab: "continuations",
    cases: [
      {
        id: "call-or-mount",
        setting:
          "The same check is written as a helper and as a middleware. A request with no `X-Username` header goes to each route.",
        code: `function checkName(req, res) {
  if (!req.get("X-Username")) return res.status(400).send("No");
}
function requireName(req, res, next) {
  if (!req.get("X-Username")) return res.status(400).send("No");
  next();
}
app.post("/a", (req, res) => {
  checkName(req, res);
  deleteAll();
});
app.post("/b", requireName, (req, res) => deleteAll());`,
        ask: "Which routes call `deleteAll`?",
        choices: [
          {
            id: "only-call",
            text: "/a calls it, and /b does not.",
            right: true,
            why: "A helper returns to the handler, which must remember to stop. A middleware that refuses does not call `next()`, so the handler never starts.",
          },
          {
            id: "both",
            text: "Both routes call it.",
            why: "The handler of /b has no check, and needs none. Only `next()` can start it, and the middleware returns before that line.",
          },
          {
            id: "neither",
            text: "Neither route calls it.",
            why: "The `return` in `checkName` ends only `checkName`. The handler of /a goes on to its next line, though the 400 is sent.",
          },
        ],
      },
      {
        id: "new-routes",
        setting:
          "`requireName` is a middleware that refuses a request with no `X-Username` header. A year later, someone adds two routes, and forgets all about names. A request with no such header goes to each.",
        code: `app.post("/above", (req, res) => res.send("secret"));
app.use(requireName);
app.post("/below", (req, res) => res.send("secret"));`,
        ask: "Which routes give the secret away?",
        choices: [
          {
            id: "neither",
            text: "Neither of them.",
            why: "`app.use` does not reach back. Express goes from top to bottom, and /above has replied before the middleware gets its turn.",
          },
          {
            id: "above",
            text: "/above, but not /below.",
            right: true,
            why: "A middleware guards every route below it, even one whose writer forgot. A call in each handler cannot do that. But the order of the lines matters.",
          },
          {
            id: "both",
            text: "Both of them.",
            why: "A route need not name the middleware. `app.use` runs it for every request that gets as far as that line, so /below is guarded.",
          },
        ],
      },
    ],
  },
} satisfies Questions;

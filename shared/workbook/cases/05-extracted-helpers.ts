import type { Questions } from "./case.ts";

export default {
  1: {
    cases: [
      {
        id: "too-much-shared",
        setting:
          'Ben moves all his checks into one helper. Both routes call it, each with its own `fields`, and refuse a body that is not good. He sends {"user":"Ben","message":"Hi"} to /message, and {"id":"7","reaction":"like"} to /react.',
        code: `function isGood(body, fields) {
  if (missingFields(body, fields).length > 0) return false;
  return body.reaction === "like" || body.reaction === "dislike";
}`,
        ask: "Which of the two bodies does the helper call good?",
        choices: [
          {
            id: "both",
            text: "The message and the like.",
            why: "The last line runs for every caller, whatever is in `fields`. A message has no `reaction`, so it fails a rule that was never meant for it.",
          },
          {
            id: "only-like",
            text: "The like, but not the message.",
            right: true,
            why: "The field check is shared: only the names differ. The rule about reactions belongs to one route. In a shared helper, it breaks the other.",
          },
          {
            id: "error",
            text: "The like, and it throws for the message.",
            why: "To read a field that is not there is no error. It gives `undefined`, so the helper quietly says no to every message.",
          },
        ],
      },
      {
        id: "too-little-left",
        setting:
          'The two helpers work as the lesson asks. Ana thinks that her handler now needs no checks of its own. Someone sends it {"id":"nothing","reaction":"love"}. No message has that id.',
        code: `app.post("/react", (req, res) => {
  parseRequestAsJsonObject(req, res, (body) => {
    if (!ensureFields(body, ["id", "reaction"], res)) return;
    count(body.id, body.reaction);
    res.send("ok");
  });
});`,
        ask: "What happens to that request?",
        choices: [
          {
            id: "bad-reaction",
            text: 'It gets 400, since "love" is not a reaction.',
            why: '`ensureFields` asks only whether a field is text that is not blank. "love" is. The helper has never heard of likes.',
          },
          {
            id: "unknown-id",
            text: "It gets 404, since no message has that id.",
            why: "Neither helper looks at the messages. Whether a message exists matters only to this route, so this handler must check it.",
          },
          {
            id: "passes",
            text: "It passes both helpers, and `count` is called.",
            right: true,
            why: "The shared helpers check the form: a JSON object, with these fields. What the values mean is specific to the route, and those checks stay in its handler.",
          },
        ],
      },
    ],
  },
  2: {
    lab: "continuations",
    cases: [
      {
        id: "no-return",
        setting:
          "Three handlers each use one of the lesson's styles. None of them has a `return`. Each gets a body with no `user`, and each answers 400.",
        code: `// Handler 1
ensureFieldsThen(body, ["user"], res, () => store(body));
// Handler 2
ensureFields(body, ["user"], res);
store(body);
// Handler 3
if (missingFields(body, ["user"]).length > 0) refuse(res, 400, "No");
store(body);`,
        ask: "Which handlers store the bad body?",
        choices: [
          {
            id: "none",
            text: "None of them.",
            why: "A reply does not stop a function. The lines after it still run, and the caller's 400 hides that.",
          },
          {
            id: "third",
            text: "Only handler 3.",
            why: "A `return` inside `ensureFields` ends only that helper. Handler 2 does not look at the `false`, and goes on.",
          },
          {
            id: "second-and-third",
            text: "Handlers 2 and 3.",
            right: true,
            why: "In those two styles the caller must stop itself. In the first, the helper decides whether the rest runs, so there is nothing to forget.",
          },
          {
            id: "all",
            text: "All three of them.",
            why: "In handler 1, `store` is inside a callback. To pass a function is not to call it, and the helper calls it only for a good body.",
          },
        ],
      },
      {
        id: "no-res",
        setting:
          "You want the same field check for messages that come over a socket. There is no `res` there, so you give `undefined` to each helper that asks for one. A message comes with no `user`.",
        ask: "Which of the lesson's three helpers can check it without throwing an error?",
        choices: [
          {
            id: "only-data",
            text: "`missingFields`, and no other.",
            right: true,
            why: "It only returns data, and leaves the reply to its caller. That is more work for a handler, but a socket or a test can use it too.",
          },
          {
            id: "both-that-return",
            text: "`missingFields` and `ensureFields`.",
            why: "`ensureFields` does return `false`, but first it sends a 400 with `res`. A helper that replies is tied to HTTP.",
          },
          {
            id: "all",
            text: "All three of the helpers.",
            why: "With a good message, all three would work. With a bad one, two of them try to send a 400, and there is nothing to send it with.",
          },
        ],
      },
    ],
  },
  3: {
    cases: [
      {
        id: "used-too-early",
        setting:
          "This handler gets a good JSON body. It tries to read it in two ways, both outside the callback. No middleware runs before it.",
        code: `app.post("/message", (req, res) => {
  parseRequestAsJsonObject(req, res, (body) => {
    req.body = body;
  });
  console.log(req.body); // line A
  console.log(body); // line B
});`,
        ask: "What do the two lines do?",
        choices: [
          {
            id: "both-work",
            text: "A prints the body, and B prints the body.",
            why: "The callback is written above these lines, but it runs later, when the body has arrived. And its parameter exists only inside it.",
          },
          {
            id: "req-works",
            text: "A prints the body, and B throws an error.",
            why: "`req.body` is not there by itself. The callback sets it, and that runs only when the body has arrived, after line A.",
          },
          {
            id: "both-silent",
            text: "A prints `undefined`, and B prints `undefined`.",
            why: "A property that is not there gives `undefined`. A name that is not there is an error, and `body` exists only inside the callback.",
          },
          {
            id: "req-is-silent",
            text: "A prints `undefined`, and B throws an error.",
            right: true,
            why: "Both lines are too early. With a parameter you are told so, even in your editor. With `req.body` you get `undefined`, and no warning.",
          },
        ],
      },
      {
        id: "hidden-order",
        setting: "Two helpers have the same shape, and each puts its result on `req`.",
        code: `function findUser(req, res, next) {
  req.user = "Ana";
  next();
}
function greet(req, res, next) {
  req.greeting = "Hello, " + req.user;
  next();
}
// In the handler
greet(req, res, () => findUser(req, res, () => res.send(req.greeting)));`,
        ask: "What is the reply?",
        choices: [
          {
            id: "works",
            text: 'The text "Hello, Ana".',
            why: "Both helpers run before the reply, but `greet` runs first. It makes its text at once, and the text does not change when `req.user` does.",
          },
          {
            id: "undefined",
            text: 'The text "Hello, undefined".',
            right: true,
            why: "Helpers of one shape fit together in any order, also a wrong one. `greet` needs `findUser` to run first, and its parameters do not show that.",
          },
          {
            id: "error",
            text: "An error, since `req.user` is not set.",
            why: "To read a property that is not set is no error. It gives `undefined`. That is why a wrong order is hard to notice.",
          },
        ],
      },
    ],
  },
  4: {
    lab: "continuations",
    cases: [
      {
        id: "helper-returns",
        setting: "The handler gets a body with no `user`.",
        code: `async function requireUser(body, res) {
  if (!body.user) return res.status(400).send("No");
}
// In the handler
await requireUser(body, res);
store(body);`,
        ask: "What happens?",
        choices: [
          {
            id: "stored",
            text: "The reply is 400, and the body is stored.",
            right: true,
            why: "`await` waits until the helper ends, and then goes on to the next line. The helper's `return` ends only the helper, with `async` or without.",
          },
          {
            id: "stops",
            text: "The reply is 400, and the handler ends there.",
            why: "A `return` leaves only the function that it is in, and a reply stops no code. `await` changes neither of those.",
          },
          {
            id: "waits",
            text: "The reply is 400, and the `await` never ends.",
            why: "A callback can be left uncalled, but this is no callback. When an `async` function returns, the `await` for it is over.",
          },
        ],
      },
      {
        id: "helper-throws",
        setting: "The handler gets a body with no `user`.",
        code: `async function requireUser(body) {
  if (!body.user) throw new Error("No user");
}
// In the handler
try {
  await requireUser(body);
  store(body);
  res.status(200).send("ok");
} catch {
  res.status(400).send("No");
}`,
        ask: "What happens?",
        choices: [
          {
            id: "like-return",
            text: "The reply is 200, and the body is stored.",
            why: "A `throw` is not like a `return`. It leaves the helper and its caller too, until it meets a `catch`. The `await` passes it on.",
          },
          {
            id: "try-finishes",
            text: "The reply is 400, and the body is stored.",
            why: "A `try` block does not run to its end first. At the error, the code jumps to the `catch`, and skips the lines between.",
          },
          {
            id: "stops",
            text: "The reply is 400, and nothing is stored.",
            right: true,
            why: "A helper can stop its caller by throwing, so there is no `return` to forget. The price is that the line with `await` does not look like a way out.",
          },
        ],
      },
    ],
  },
} satisfies Questions;

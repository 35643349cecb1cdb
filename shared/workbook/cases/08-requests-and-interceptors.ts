import type { Questions } from "./case.ts";

export default {
  1: {
    cases: [
      {
        id: "timeout-outside",
        setting:
          "The page's first request is lost, so askServer rejects after ten seconds, with " +
          '"timeout". The server would answer a second request at once.',
        code: "const ask = chain([timeout(2000), retry(3)], askServer);",
        ask: "What does the caller of ask get?",
        choices: [
          {
            id: "result-at-2",
            text: "The result, after 2 seconds",
            why:
              "That needs retry first in the list. An error travels back towards the start of " +
              "the list, so here retry never sees the error that timeout throws.",
          },
          {
            id: "error-at-6",
            text: "An error, after 6 seconds",
            why:
              "Three tries of 2 seconds need a timer for each try. Here timeout runs once, " +
              "outside retry, so there is only one timer.",
          },
          {
            id: "result-at-10",
            text: "The result, after 10 seconds",
            why:
              "The second try does get a result then. But timeout does not wait for retry to " +
              "finish. It gave the caller an error long before.",
          },
          {
            id: "error-at-2",
            text: "An error, after 2 seconds",
            right: true,
            why:
              "An interceptor covers all that comes after it. So the 2 seconds are for all the " +
              "tries together, and the first try uses them up.",
          },
        ],
      },
      {
        id: "tries-go-on",
        setting:
          "The server never answers, so each call of askServer rejects after ten seconds, with " +
          '"timeout". The page calls ask once, and shows an error after 2 seconds.',
        code: "const ask = chain([timeout(2000), retry(3)], askServer);",
        ask: "When does the page send requests?",
        choices: [
          {
            id: "once",
            text: "At the start, and never again",
            why:
              "A timeout does not cancel anything. It only stops waiting. Nobody tells retry " +
              "that the caller has gone.",
          },
          {
            id: "every-2",
            text: "At 0, 2 and 4 seconds",
            why:
              "retry tries again when something after it in the list fails. The 2 seconds are " +
              "before it, so it waits for askServer's own ten seconds.",
          },
          {
            id: "every-10",
            text: "At 0, 10 and 20 seconds",
            right: true,
            why:
              "To stop waiting is not to stop the work. retry makes all three tries, and nobody " +
              "reads how they end.",
          },
        ],
      },
    ],
  },
  2: {
    cases: [
      {
        id: "late-request",
        setting:
          'Ana sends "Hi" with send-message. The network holds her request for 12 seconds, so ' +
          "her call times out at 10. Then the request reaches the server. Her socket stays open.",
        ask: "How does it end?",
        choices: [
          {
            id: "stored-failed",
            text: '"Hi" is stored, and her call has failed.',
            right: true,
            why:
              "The timer is in the page, and the server knows nothing of it. A timeout means " +
              '"I do not know", and not "it did not happen".',
          },
          {
            id: "not-stored",
            text: '"Hi" is not stored, and her call has failed.',
            why:
              "A timeout does not take a request back. The request holds no time limit, so the " +
              "server treats it like any other.",
          },
          {
            id: "stored-succeeds",
            text: '"Hi" is stored, and her call succeeds late.',
            why:
              "A promise ends only once. The reply does come, but the call has left the table " +
              "of pending calls, so the reply is ignored.",
          },
        ],
      },
      {
        id: "retried-like",
        setting:
          "A message has no likes. Ana presses Like once. Every request reaches the server, but " +
          "the first reply is lost.",
        code: `const ask = chain([retry(3), timeout(2000)], askServer);
await ask({ method: "react", params: { id, reaction: "like" } });`,
        ask: "How many likes does the message have now?",
        choices: [
          {
            id: "one",
            text: "One",
            why:
              "The first try failed only for the page. The server had counted it. The second " +
              "try is a new request with a new id, so the server counts that too.",
          },
          {
            id: "two",
            text: "Two",
            right: true,
            why:
              "The page cannot tell a lost reply from a lost request, so it asks again, and the " +
              "server counts both. Retry only what is safe to do twice.",
          },
          {
            id: "three",
            text: "Three",
            why: "retry(3) means at most three tries. The second gets its reply, so it is the last.",
          },
        ],
      },
    ],
  },
  3: {
    cases: [
      {
        id: "middleware-and-frame",
        setting:
          'This middleware comes before all the routes. Ana sends "spam" with POST /message. Ben ' +
          'sends "spam" in a frame, on a socket to the same port.',
        code: `app.use(express.json(), (req, res, next) => {
  if (req.body?.message === "spam") res.status(400).send("No spam.");
  else next();
});`,
        ask: "Whose message is stored?",
        choices: [
          {
            id: "nobody",
            text: "Nobody's",
            why:
              "app.use covers every HTTP request, but a frame is not one. The socket shares the " +
              "port with Express, and its frames never go through Express.",
          },
          {
            id: "both",
            text: "Ana's and Ben's",
            why:
              "The middleware answers Ana's request and does not call next. So her request " +
              "never reaches the route, and never becomes a call.",
          },
          {
            id: "ben",
            text: "Only Ben's",
            right: true,
            why:
              "Express sees only one of the ways in. A rule for all of them must come after " +
              "they have become the same kind of call.",
          },
        ],
      },
      {
        id: "new-method",
        setting:
          "The server has this interceptor. A month later, someone adds the method wave, and does " +
          "not think of Eve. Eve calls wave by HTTP, and then over her socket.",
        code: `service.use((call, next) => {
  if (call.params.user !== "Eve") return next(call);
  throw new CallError("forbidden", "Not you.");
});
service.method("wave", { user: text(40) }, () => "Hello!");`,
        ask: "Which of her calls are refused?",
        choices: [
          {
            id: "both",
            text: "Both of the calls",
            right: true,
            why:
              "Every way in becomes a call, and every call goes through the chain. A new method " +
              "cannot forget a rule that is there.",
          },
          {
            id: "neither",
            text: "Neither of the calls",
            why:
              "That would be so with a check in each method. But a method does not ask for the " +
              "chain. The chain runs first, and the method is its last stop.",
          },
          {
            id: "socket",
            text: "Only the socket call",
            why:
              "Interceptors are not only for sockets. The HTTP route turns its request into the " +
              "same kind of call, and gives it to the same chain.",
          },
        ],
      },
    ],
  },
} satisfies Questions;

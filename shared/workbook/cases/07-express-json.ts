// The lesson is a puzzle, and a learner may read these first. Only a `why` may name its answer.
import type { Questions } from "./case.ts";

export default {
  1: {
    cases: [
      {
        id: "old-command",
        setting: 'Step 6\'s curl command, with no change, sends ["Bees"] to this server.',
        code: `app.post("/", express.json(), (req, res) => {
  console.log(req.body);
  res.send("ok");
});`,
        ask: "What does the server print?",
        choices: [
          {
            id: "array",
            text: 'An array, with "Bees" in it.',
            why: "The body is good JSON, but `express.json()` first looks at the `Content-Type` header. With `--data`, curl says there that the body is a form.",
          },
          {
            id: "text",
            text: "The body, but as a string.",
            why: "A body that `express.json()` does not parse is not read at all. Nothing puts it on `req.body`, not even as text.",
          },
          {
            id: "undefined",
            text: "No body, only `undefined`.",
            right: true,
            why: "With `--data`, curl's `Content-Type` header says that the body is a form. `express.json()` reads only what is marked as JSON. For all else, it just calls `next()`.",
          },
          {
            id: "refused",
            text: "Nothing: the handler never runs.",
            why: "`express.json()` does not refuse another content type. It leaves that body for some other parser, and calls `next()`. The refusal that you saw came from your own rule.",
          },
        ],
      },
      {
        id: "from-a-page",
        setting:
          "A correct step 7 server also serves a page. That page sends the subjects with `fetch`, so there is no curl and no shell.",
        code: `const response = await fetch("/", {
  method: "POST",
  body: JSON.stringify(["Bees"]),
});`,
        ask: "What does the page get?",
        choices: [
          {
            id: "works",
            text: "The two sentences, with 1 subject.",
            why: "The fault was not in curl or its quotes. `JSON.stringify` makes a plain string, and `fetch` marks a string as `text/plain`. So `express.json()` skips it.",
          },
          {
            id: "refused",
            text: "A refusal, with a status of 4xx.",
            right: true,
            why: "`fetch` marks a string as `text/plain`, even when it holds JSON. Every caller must send `Content-Type: application/json`, or `express.json()` skips the body.",
          },
          {
            id: "empty",
            text: "The two sentences, with 0 subjects.",
            why: "The body is marked as `text/plain`, so it is skipped. That leaves `req.body` undefined, which is not an empty array. Your rule refuses it.",
          },
        ],
      },
    ],
  },
  2: {
    cases: [
      {
        id: "three-bodies",
        setting:
          "Your mended curl command is sent to this server three times, each time with another body.",
        code: `// The first body:  ["Bees", 7]
// The second body: {"a": 1}
// The third body:  ["Bees"
app.post("/", express.json(), (req, res) => {
  const subjects: string[] = req.body;
  res.send("ok");
});`,
        ask: "Which of them reach the handler?",
        choices: [
          {
            id: "none",
            text: "None of the three.",
            why: "`express.json()` does not know that you want an array of strings. The type `string[]` checks nothing either: types are gone when the program runs.",
          },
          {
            id: "arrays",
            text: "The first, but neither of the others.",
            why: "An object is good JSON too. That this app wants an array is your own rule, so your own code must check it.",
          },
          {
            id: "good-json",
            text: "The first and the second.",
            right: true,
            why: "`express.json()` checks that the text is JSON, and refuses the third with 400. The shape of the data is left to you, and a type does not check it.",
          },
          {
            id: "all",
            text: "All three of them.",
            why: "Broken JSON is one thing that `express.json()` does check. It makes an error with status 400, and Express skips the handler.",
          },
        ],
      },
      {
        id: "no-body",
        setting:
          "Someone sends this server a POST with no body at all: `curl -X POST` and the address.",
        code: `app.post("/", express.json(), (req, res) => {
  res.send(req.body.length + " subjects");
});`,
        ask: "What does the caller get?",
        choices: [
          {
            id: "throws",
            text: "Status 500, from an error in the handler.",
            right: true,
            why: "`express.json()` has nothing to parse, so it calls `next()`. `req.body` is undefined, and `.length` throws. It is left to you to check that there is a body.",
          },
          {
            id: "refused",
            text: "Status 400, from `express.json()`.",
            why: "`express.json()` does not demand a body. With nothing to parse, it calls `next()`, and your handler runs.",
          },
          {
            id: "zero",
            text: 'Status 200, with the text "0 subjects".',
            why: "No body is not an empty array. Nothing sets `req.body`, so it is undefined, and has no `length` to read.",
          },
        ],
      },
    ],
  },
} satisfies Questions;

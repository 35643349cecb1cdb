// Mistakes in a route that takes a body, from step 2 on.
export const replyingMistakes = {
  "body-not-read": {
    why: "Your route looked at req.body, and it was undefined. Express does not read a body by itself, and nothing that reads it ran before your handler.",
    hints: [
      "What does console.log(req.body) show, in the first line of your handler?",
      "Look at the arguments of app.post. Express runs them from left to right.",
      'Put readJson before your handler, with no brackets: app.post("/message", readJson, (req, res) => …). In an app of your own, express.json() does that job.',
    ],
  },
  "status-after-send": {
    why: "Your code set the status after it had sent the reply. By then the reply had gone as a success.",
    hints: [
      "Which runs first in your refusal: send, or status?",
      "Look at the line that sends this reply. The calls in a chain run from left to right.",
      "Set the status first, and send last: res.status(…).send(…).",
    ],
  },
} as const;

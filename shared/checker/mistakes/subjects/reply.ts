// Mistakes of steps 6 and 7 in the reply.
export const replyMistakes = {
  "second-line-missing": {
    why: "One of the two sentences is missing from the reply.",
    hints: [
      "Do both sentences reach the call of send?",
      "Look for a variable that is set twice, or for two calls of send. Only the first is sent.",
      "Make each sentence in a variable of its own, join them, and send once.",
    ],
  },
  "anonymous-authenticated": {
    why: "A caller who gave no name was told that they are authenticated.",
    hints: [
      "What is req.username when there is no header?",
      "Look at how the first sentence is made, and for a default name.",
      "Leave req.username null, and choose between the two sentences with an if.",
    ],
  },
  "name-not-used": {
    why: "The caller gave a name, and the first sentence does not say it.",
    hints: [
      "Where does your handler get the name from?",
      "Log req.username in the handler. Compare its spelling with the one that makes the sentence.",
      "Make the first sentence from req.username: with the name if there is one, and without if it is null.",
    ],
  },
  "zero-subjects-colon": {
    why: "With no subjects there is no list, so there is no colon either.",
    hints: [
      "How does the lesson's sentence for 0 subjects differ from the other two?",
      "Look at where you add the colon.",
      "Add the colon and the list only when the length is more than 0.",
    ],
  },
  plural: {
    why: 'English says "1 subject", but "0 subjects" and "4 subjects".',
    hints: [
      "For which numbers does the word have no s?",
      "Try your condition with 0, 1 and 2.",
      'Use "subject" when the length is exactly 1, and "subjects" otherwise.',
    ],
  },
  "blank-line": {
    why: "There must be one empty line between the two sentences.",
    hints: [
      "How many line breaks make an empty line?",
      "Look at the text between the two sentences.",
      "Join them with \\n\\n.",
    ],
  },
  "missing-full-stop": {
    why: "Each sentence ends with a full stop, also after a name or a list.",
    hints: [
      "What is the last character of each sentence in the lesson?",
      "Look at the end of each of your sentences, in every branch.",
      "Add a . after the name, and after the list.",
    ],
  },
  wording: {
    why: "The reply must match the lesson exactly, since a program may be reading it.  A \\n stands for a line break.",
    hints: [
      "What is at the place that the ^ points to?",
      "Copy the sentences from the lesson, and put them beside yours. Spaces count.",
      'Join the subjects with ", ". A template string keeps every space and line break that you type inside it.',
    ],
  },
  "reply-is-html": {
    advice: true,
    why: "res.send(text) says that the reply is HTML. It holds the caller's own text, so a browser could run a script that is in it.",
    hints: [
      "What kind of text does your reply say that it is? Add -i to the curl command and see.",
      "Look at the line that sends the two sentences.",
      'Call res.type("text") before send.',
    ],
  },
  "stack-trace-page": {
    advice: true,
    why: "The error reached Express's own error page, which shows the caller your folders and code.",
    hints: [
      "Who answers when an error is thrown and none of your code handles it?",
      "Send the broken body with curl, and read the reply. If you have an error handler, count its parameters: Express knows it only by having four.",
      "Catch the error and send a short 400. Or add an error handler, (error, req, res, next), after the route.",
    ],
  },
} as const;

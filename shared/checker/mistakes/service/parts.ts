export const partMistakes = {
  // https://github.com/autofac/Autofac/issues/624
  "start-order": {
    why: "A part starts before one that it needs is up, or does not start exactly once. The port would open before there are tables.",
    hints: [
      "Which part in the list can start right now?",
      "Look at how you use needs, and whether each start is awaited before the next.",
      "Build a new list. Again and again, move over a part whose needs are all in it. Then await each start in that order.",
    ],
  },
  "good-parts-refused": {
    why: "startParts throws, although no check found a problem and all the needs can be met.",
    hints: [
      "Which throw makes this error, and why is its test true?",
      "Look at the test before that throw. An empty list counts as true. A part that two others need is no circle.",
      "Throw only if problems.length > 0, or if parts are left and none of them has all its needs placed.",
    ],
  },
  "stop-not-returned": {
    why: "startParts must return the function that stops the parts, and not call it. The server calls it later, when it shuts down.",
    hints: [
      "Who decides when the parts stop?",
      "Look at the last line of startParts.",
      "Write return stop, with no brackets.",
    ],
  },
  "stop-order": {
    why: "A part is stopped while another still needs it, or is not stopped. The database would close under a message that is being saved.",
    hints: [
      "Which part does nobody need?",
      "Look at which list you stop. It must be the order in which they started, not the one that you were given.",
      "Push each part into a list when it is up. To stop, take them from its end, and await each.",
    ],
  },
  "stopped-twice": {
    why: "A second call of stop stops the parts again. Two signals in a row are common, and closing twice often throws.",
    hints: [
      "After stop, what is still in your list of running parts?",
      "Look at the loop in stop.",
      "Empty the list before you stop the first part. running.splice(0) does that, and gives you what was in it.",
    ],
  },
  "stop-abandoned": {
    why: "One stop throws, and the parts after it are left running.",
    hints: [
      "What does an error do to the loop that it is thrown in?",
      "Look at whether your try is around the loop or inside it. A stop may throw before there is a promise to catch.",
      "Inside the loop, try await part.stop?.(), and log what you catch.",
    ],
  },
  "stop-error-not-logged": {
    why: "A part could not stop, and nobody is told. Its file or port may still be open, and nothing says why.",
    hints: [
      "Tomorrow, how will you know that a part did not stop tonight?",
      "Look at what the catch around part.stop does with the error.",
      "Call console.error there, with the part's name and the error.",
    ],
  },
  "stops-overlap": {
    advice: true,
    why: "The second call of stop takes the next part while the first call is still stopping one. So a part can go while another still needs it.",
    hints: [
      "While the first call waits for web, what does the second call find in your list?",
      "Look at when parts leave the list: one by one, or all at once?",
      "Empty the list before you stop the first part. running.splice(0) does that, and gives you what was in it.",
    ],
  },
  "missing-stop-called": {
    advice: true,
    why: "A part need not have a stop. Calling one that is not there throws, so each shutdown logs an error although nothing is wrong.",
    hints: [
      "What is part.stop in a part that has none?",
      "Look at the line that calls it.",
      "Write await part.stop?.().",
    ],
  },
  "impossible-needs": {
    why: "No order can meet these needs. Say so, with a name, before anything starts.",
    hints: [
      "What does your code do when parts are left and none of them is ready?",
      "Look at the code that finds the order. It must end before the first start.",
      "Work out the whole order first. If no part is ready, throw an Error with the names of those that are left.",
    ],
  },
  "settings-checked-late": {
    why: "Wrong settings should all be reported at once, before anything has started or changed.",
    hints: [
      "How many starts does someone need to find two wrong settings?",
      "Look at where you call check. It gives a list, and a part may have none.",
      "First gather what every check gives. If there is even one problem, throw one Error that holds it all.",
    ],
  },
  "start-not-undone": {
    why: "A start failed, and the parts before it were not stopped in reverse. The caller has no stop to call, so their files and ports stay open.",
    hints: [
      "If startParts throws, who can stop what it started?",
      "Look at the loop that starts the parts.",
      "Put it in a try. In the catch, await your own stop, and throw the error on.",
    ],
  },
  "stop-hides-cause": {
    why: "A start failed, and then a stop failed while you were cleaning up. The stop's error replaced the one that says what went wrong first.",
    hints: [
      "What happens to an error when the catch block throws another?",
      "Look at whether your stop function can throw.",
      "Log a stop's error and do not throw it. Or catch it where you undo a start.",
    ],
  },
  "stopped-unstarted": {
    why: "stop is called on a part that never came up. It would try to close what it never opened.",
    hints: [
      "At which moment does a part count as running?",
      "Look at where you add it to your list.",
      "Add it after its start has been awaited, not before.",
    ],
  },
} as const;

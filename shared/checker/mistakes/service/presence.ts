export const presenceMistakes = {
  // https://github.com/ColeMurray/background-agents/pull/622
  "person-listed-twice": {
    why: "The server has one member for each tab. The list that people see has one entry for each name.",
    hints: [
      "Are two objects with the same name equal?",
      "Look at how onePerName finds out that it has seen someone before.",
      "Put the people in a Map by name, and give its values.",
    ],
  },
  "idle-tab-hides-typing": {
    why: "Someone types in one tab, and their other tab, which is idle, wins.",
    hints: [
      "Which tab counts if the two disagree?",
      "Look at what onePerName does with a name that it has already.",
      "Replace the entry only if the one that you have is not typing.",
    ],
  },
  "patch-repeats-people": {
    why: "A patch holds those who are new or different, and nobody else. The two lists hold different objects, even for the same person.",
    hints: [
      "How do you find Ana in the list from before?",
      "Look for includes or ===, used on whole people.",
      "Make a Map from name to typing for `before`. Keep a person of `after` if the Map says something else.",
    ],
  },
  // https://github.com/phoenixframework/phoenix/issues/2255 ends in the same ghost.
  "leaver-stays-listed": {
    why: "A page removes only the names in `left`. Anyone who is missing there stays on its list for ever.",
    hints: [
      "Can you find someone who has left by looking through `after`?",
      "Look at how you make `left`, and at whether you give a patch when only `left` has something in it.",
      "Go through `before`, and keep each name that is not in `after`.",
    ],
  },
  "typing-not-patched": {
    why: "Someone who starts or stops typing is in both lists, and has still changed.",
    hints: [
      "What, apart from being new, puts a person in `changed`?",
      "Look at what you compare for a name that is in both lists.",
      "Compare typing too, in both directions.",
    ],
  },
  "empty-patch": {
    why: "Nothing is different, and everyone in the room would still be sent a frame.",
    hints: [
      "What should be sent when someone reloads their page between two ticks?",
      "Look at the last line of patchBetween.",
      "If both arrays are empty, return undefined. The order of the lists does not count.",
    ],
  },
  "newcomer-not-patched": {
    why: "Someone who was not in `before` must be in `changed`, whether or not they are typing.",
    hints: [
      "What does your code find in `before` for someone who is new?",
      "Look at how you make `changed`. It is made from the people of `after`.",
      "Keep a person of `after` if their name is not in `before`, or if their typing is different there.",
    ],
  },
  "patch-dropped": {
    why: "Someone came, and patchBetween gave undefined. A patch is needed as soon as one of its two arrays has something in it.",
    hints: [
      "When may patchBetween give undefined?",
      "Look at the test before return undefined.",
      "Give undefined only if changed is empty and (&&) left is empty.",
    ],
  },
  "input-changed": {
    why: "Your code changes an object that it was given. The server keeps that same object, and uses it on the next tick. So a change can stick, or never be sent.",
    hints: [
      "Who else holds the object that you change?",
      "Look for a line such as person.typing = …, or for Object.assign or splice on something that you were given.",
      "Make a new object, such as { name, typing }, or a new array. Leave the old one as it is.",
    ],
  },
} as const;

import type { Mistake } from "../../../shared/workbook/check/mistakes.ts";
import { editsOf } from "../edits.ts";

const presence = editsOf("presence.ts");
const KEEP_TYPING = "if (!byName.get(person.name)?.typing) byName.set(person.name, person);";
const IS_CHANGED = "wasTyping.get(person.name) !== person.typing";
export const WAIT = "setTimeout(tick, TICK_MS - ((performance.now() - start) % TICK_MS));";
const ONLY_ONCE = "if (isWaiting) return;";

export const presenceMistakes: Mistake[] = [
  {
    // https://github.com/ColeMurray/background-agents/pull/622
    id: "person-listed-twice",
    why: "The server has one member for each tab. The list that people see has one entry for each name.",
    hints: [
      "Are two objects with the same name equal?",
      "Look at how onePerName finds out that it has seen someone before.",
      "Put the people in a Map by name, and give its values.",
    ],
    wrong: [presence(["[...byName.values()]", "[...new Set(people)]"])],
  },
  {
    id: "idle-tab-hides-typing",
    why: "Someone types in one tab, and their other tab, which is idle, wins.",
    hints: [
      "Which tab counts if the two disagree?",
      "Look at what onePerName does with a name that it has already.",
      "Replace the entry only if the one that you have is not typing.",
    ],
    wrong: [presence([KEEP_TYPING, "byName.set(person.name, person);"])],
  },
  {
    id: "patch-repeats-people",
    why: "A patch holds those who are new or different, and nobody else. The two lists hold different objects, even for the same person.",
    hints: [
      "How do you find Ana in the list from before?",
      "Look for includes or ===, used on whole people.",
      "Make a Map from name to typing for `before`. Keep a person of `after` if the Map says something else.",
    ],
    wrong: [presence([IS_CHANGED, "!before.includes(person)"])],
  },
  {
    // https://github.com/phoenixframework/phoenix/issues/2255 ends in the same ghost.
    id: "leaver-stays-listed",
    why: "A page removes only the names in `left`. Anyone who is missing there stays on its list for ever.",
    hints: [
      "Can you find someone who has left by looking through `after`?",
      "Look at how you make `left`. It holds names, not people.",
      "Go through `before`, and keep each name that is not in `after`.",
    ],
    wrong: [presence(["changed.length === 0 && left.length === 0", "changed.length === 0"])],
  },
  {
    id: "typing-not-patched",
    why: "Someone who starts or stops typing is in both lists, and has still changed.",
    hints: [
      "What, apart from being new, puts a person in `changed`?",
      "Look at what you compare for a name that is in both lists.",
      "Compare typing too, in both directions.",
    ],
    wrong: [presence([IS_CHANGED, "!wasTyping.has(person.name)"])],
  },
  {
    id: "empty-patch",
    why: "Nothing is different, and everyone in the room would still be sent a frame.",
    hints: [
      "What should be sent when someone reloads their page between two ticks?",
      "Look at the last line of patchBetween.",
      "If both arrays are empty, return undefined. The order of the lists does not count.",
    ],
    wrong: [presence(["if (changed.length === 0 && left.length === 0) return undefined;", ""])],
  },
  {
    id: "no-tick",
    why: "Three changes before one tick must lead to one piece of work. Otherwise a busy room sends a patch for every change, to everyone.",
    hints: [
      "What should askForTick do when a timer is already running?",
      "Look at what you remember between two calls.",
      "Keep a flag. Set it when you start the timer, return early while it is set, and clear it on the tick.",
    ],
    wrong: [presence([ONLY_ONCE, ""])],
  },
  {
    id: "tick-put-off",
    why: "Each change starts the wait again. In a busy room there is always another change, so no patch ever goes out.",
    hints: [
      "When does your timer fire, if it is asked for every 40 ms?",
      "Look for clearTimeout.",
      "Leave a running timer alone. The tick that it is waiting for will carry the new change too.",
    ],
    wrong: [
      presence(
        [ONLY_ONCE, "clearTimeout(isWaiting);"],
        [WAIT, "isWaiting = setTimeout(tick, TICK_MS);"],
      ),
    ],
  },
  {
    id: "tick-stops",
    why: "The first tick comes, and no other. The ticker still believes that a timer is running.",
    hints: [
      "What is your flag after the first tick?",
      "Look at the function that the timer calls.",
      "Clear the flag there, before you call work.",
    ],
    wrong: [presence(["isWaiting = false;\n    work();", "work();"])],
  },
  {
    // https://github.com/colyseus/colyseus/issues/324
    id: "tick-drifts",
    why: "Each wait is counted from the last ask or the last tick, so every delay moves all the ticks after it. Node's setInterval does that too.",
    hints: [
      "It is 340 ms after the start. How long is it until the next tick?",
      "Look at the number that you give to setTimeout. Does it depend on the time now?",
      "Remember when createTicker was called. Wait TICK_MS, less the remainder (%) of the time since then.",
    ],
    wrong: [
      presence([WAIT, "setTimeout(tick, TICK_MS);"]),
      presence(
        [WAIT, ""],
        ["function tick()", "setInterval(() => isWaiting && tick(), TICK_MS);\nfunction tick()"],
      ),
    ],
  },
];

export const tickMistakes = {
  "no-tick": {
    why: "Three changes before one tick must lead to one piece of work. Otherwise a busy room sends a patch for every change, to everyone.",
    hints: [
      "What should askForTick do when a timer is already running?",
      "Look at what you remember between two calls.",
      "Keep a flag. Set it when you start the timer, return early while it is set, and clear it on the tick.",
    ],
  },
  "tick-put-off": {
    why: "Each change starts the wait again. In a busy room there is always another change, so no patch ever goes out.",
    hints: [
      "When does your timer fire, if it is asked for every 40 ms?",
      "Look for clearTimeout.",
      "Leave a running timer alone. The tick that it is waiting for will carry the new change too.",
    ],
  },
  "tick-stops": {
    why: "The first tick comes, and no other. The ticker still believes that a timer is running.",
    hints: [
      "What is your flag after the first tick?",
      "Look at the function that the timer calls.",
      "Clear the flag there, before you call work.",
    ],
  },
  // https://github.com/colyseus/colyseus/issues/324
  "tick-drifts": {
    why: "Each wait is counted from the last ask or the last tick, so every delay moves all the ticks after it. Node's setInterval does that too.",
    hints: [
      "It is 340 ms after the start. How long is it until the next tick?",
      "Look at the number that you give to setTimeout. Does it depend on the time now?",
      "Remember when createTicker was called. Wait TICK_MS, less the remainder (%) of the time since then.",
    ],
  },
  "tick-never-comes": {
    why: "A tick was asked for, and the work was never done.",
    hints: [
      "Does the very first call of askForTick start a timer?",
      "Look at the first value of your flag, and at what the timer does.",
      "Start with the flag false. In askForTick, call setTimeout with a function that clears the flag and calls work().",
    ],
  },
  "tick-not-asked-for": {
    why: "The work was done on a tick that nobody asked for.",
    hints: [
      "What does your ticker do in a room where nothing changes?",
      "Look for setInterval, or for a timer that starts the next one.",
      "Start one timer in askForTick, and none on the tick. If your timer always runs, call work only when a flag is set, and then clear it.",
    ],
  },
  "tick-wrong-start": {
    why: "Your ticks are TICK_MS apart, but they are not counted from the call of createTicker.",
    hints: [
      "From which moment do you count?",
      "Look at where you read the start: at the top of the file, in createTicker, or in askForTick. Use the same clock both times.",
      "Read performance.now() on the first line of createTicker. In askForTick, subtract that from performance.now().",
    ],
  },
  "tick-too-soon": {
    why: "The work was done before the next tick had come. Your timer's wait is too short.",
    hints: [
      "It is 10 ms after the start. How long is it until the next tick?",
      "Look at the number that you give to setTimeout. A wait below zero is no wait.",
      "Wait TICK_MS, less the remainder (%) of the time since the start.",
    ],
  },
  "tick-twice": {
    advice: true,
    why: "A timer can fire a little early. The clock then says that its tick is still to come, so the next ask waits for that same tick again.",
    hints: [
      "The timer for 100 ms fires at 99, and a change comes at once. How long does your ticker wait?",
      "Look at what you remember of the last tick. The clock alone cannot say whether it has been.",
      "Keep the time for which the last timer was set. Set the next for at least TICK_MS after that.",
    ],
  },
} as const;

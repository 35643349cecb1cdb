export const busMistakes = {
  "listener-not-called": {
    why: "An event does not reach exactly the listeners of its name, once each.",
    hints: [
      "Where does on keep a listener, and how does emit find it there?",
      "Look at listeners[name]. It is undefined until a name has a listener, and a name can have many.",
      "In on, add { listener, order } to the name's list. In emit, loop over listeners[name] ?? [].",
    ],
  },
  "listeners-used-up": {
    why: "The listeners hear the first event, and not the second. emit must leave its list as it is.",
    hints: [
      "What is in the list after one emit?",
      "Look for shift, pop or delete in emit.",
      "Go through the list with for…of.",
    ],
  },
  "listener-order": {
    why: "The listeners are not called from the lowest order to the highest, with equal ones in the order that they came.",
    hints: [
      "Which comes first, 10 or 2? And which does sort put first, if you give it no function?",
      "Look at how you sort the list.",
      "Add the new one at the end, then sort with (a, b) => a.order - b.order. Equal items keep their places.",
    ],
  },
  "listener-not-awaited": {
    why: "emit goes on before a listener has ended. Then the order means little, and your catch cannot see a rejection.",
    hints: [
      "What does an async listener give back at once?",
      "Look at the call of the listener. forEach does not wait, and Promise.all starts all together.",
      "Use for…of, and await each listener.",
    ],
  },
  // https://github.com/medikoo/event-emitter/issues/2
  // https://github.com/browserify/events/issues/26
  "listener-harms-others": {
    why: "One listener fails, and the next is not called or emit throws. The sender would be told that a stored message had failed.",
    hints: [
      "What does an error do to the loop that it is thrown in?",
      "Look at whether your try is around the loop or inside it.",
      "Give each awaited call its own try. In the catch, call report and go on.",
    ],
  },
  "failure-not-reported": {
    why: "What went wrong is not passed on, so nobody can find out. Code can throw anything, such as a text, and only an Error has a message.",
    hints: [
      "Tomorrow, how will you know what failed tonight?",
      "Look at what your catch does with the error. JSON.stringify makes {} of an Error.",
      "In the bus, call report(error). In runJob, give String(error) to retry and to giveUp. With no error, give a sentence.",
    ],
  },
  // https://github.com/scottcorgan/tiny-emitter/issues/1
  // https://github.com/HenrikJoreteg/wildemitter/pull/7
  "listener-skipped": {
    why: "A listener left while emit was going through the list. The others moved up one place, and the loop stepped over one.",
    hints: [
      "Where is B in the list after A has gone, and where does the loop look next?",
      "Look for splice. It changes the list that emit is reading.",
      "To take a listener out, make a new list with filter.",
    ],
  },
  "wrong-listener-left": {
    why: "The function for leaving must take out its own listener and no other, also when it is called a second time.",
    hints: [
      "What does your function do when it is called a second time?",
      "Look at how it finds the entry. Places change when others leave. indexOf gives -1 for none, and to splice that means the last.",
      "Keep the entry in a variable, and filter the list by each !== entry.",
    ],
  },
} as const;

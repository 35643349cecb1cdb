import type { Mistake } from "../../../shared/checker/mistakes/explanations.ts";
import { editsOf } from "../edits.ts";

const [bus, worker] = ["bus.ts", "worker.ts"].map(editsOf);
const LEAVE = "listeners[name] = listeners[name]?.filter((each) => each !== entry);";

export const busMistakes: Mistake[] = [
  {
    id: "listener-not-called",
    why: "An event does not reach exactly the listeners of its name, once each.",
    hints: [
      "Where does on keep a listener, and how does emit find it there?",
      "Look at listeners[name]. It is undefined until a name has a listener, and a name can have many.",
      "In on, add { listener, order } to the name's list. In emit, loop over listeners[name] ?? [].",
    ],
    wrong: [bus(["[...(listeners[name] ?? []), entry]", "[entry]"])],
  },
  {
    id: "listeners-used-up",
    why: "The listeners hear the first event, and not the second. emit must leave its list as it is.",
    hints: [
      "What is in the list after one emit?",
      "Look for shift, pop or delete in emit.",
      "Go through the list with for…of.",
    ],
    wrong: [bus(["of listeners[name] ?? []", "of listeners[name]?.splice(0) ?? []"])],
  },
  {
    id: "listener-order",
    why: "The listeners are not called from the lowest order to the highest, with equal ones in the order that they came.",
    hints: [
      "Which comes first, 10 or 2? And which does sort put first, if you give it no function?",
      "Look at how you sort the list.",
      "Add the new one at the end, then sort with (a, b) => a.order - b.order. Equal items keep their places.",
    ],
    wrong: [
      bus(["(a, b) => a.order - b.order", ""]),
      bus(["order = 0", "order = 1"]),
      bus([
        "[...(listeners[name] ?? []), entry].sort((a, b) => a.order - b.order)",
        "(listeners[name] ??= []).toSpliced(listeners[name].findIndex((each) => each.order > order), 0, entry)",
      ]),
    ],
  },
  {
    id: "listener-not-awaited",
    why: "emit goes on before a listener has ended. Then the order means little, and your catch cannot see a rejection.",
    hints: [
      "What does an async listener give back at once?",
      "Look at the call of the listener. forEach does not wait, and Promise.all starts all together.",
      "Use for…of, and await each listener.",
    ],
    wrong: [bus(["await listener(event);", "listener(event);"])],
  },
  {
    // https://github.com/medikoo/event-emitter/issues/2
    // https://github.com/browserify/events/issues/26
    id: "listener-harms-others",
    why: "One listener fails, and the next is not called or emit throws. The sender would be told that a stored message had failed.",
    hints: [
      "What does an error do to the loop that it is thrown in?",
      "Look at whether your try is around the loop or inside it.",
      "Give each awaited call its own try. In the catch, call report and go on.",
    ],
    wrong: [bus(["report(error);", "report(error);\nreturn;"])],
  },
  {
    id: "failure-not-reported",
    why: "What went wrong is not passed on, so nobody can find out. Code can throw anything, such as a text, and only an Error has a message.",
    hints: [
      "Tomorrow, how will you know what failed tonight?",
      "Look at what your catch does with the error. JSON.stringify makes {} of an Error.",
      "In the bus, call report(error). In runJob, give String(error) to retry and to giveUp. With no error, give a sentence.",
    ],
    wrong: [
      bus(["report(error);", ""]),
      bus(["report(error);", "if (error instanceof Error) report(error);"]),
      worker(["pause, String(error)", "pause, error.message"]),
      worker(["giveUp(job, String(error))", "giveUp(job, error.message)"]),
      worker([', "Its last attempt never ended."', ""]),
    ],
  },
  {
    // https://github.com/scottcorgan/tiny-emitter/issues/1
    // https://github.com/HenrikJoreteg/wildemitter/pull/7
    id: "listener-skipped",
    why: "A listener left while emit was going through the list. The others moved up one place, and the loop stepped over one.",
    hints: [
      "Where is B in the list after A has gone, and where does the loop look next?",
      "Look for splice. It changes the list that emit is reading.",
      "To take a listener out, make a new list with filter.",
    ],
    wrong: [
      bus([
        LEAVE,
        "const i = listeners[name].indexOf(entry); if (i >= 0) listeners[name].splice(i, 1);",
      ]),
    ],
  },
  {
    id: "wrong-listener-left",
    why: "The function for leaving does not take out its own listener, and only that one.",
    hints: [
      "What does your function do when it is called a second time?",
      "Look at how it finds the entry. Places change when others leave. indexOf gives -1 for none, and to splice that means the last.",
      "Keep the entry in a variable, and filter the list by each !== entry.",
    ],
    wrong: [
      bus([
        LEAVE,
        "listeners[name] = listeners[name].toSpliced(listeners[name].indexOf(entry), 1);",
      ]),
      bus(
        ["return () => {", "let place = listeners[name].indexOf(entry);\nreturn () => {"],
        [LEAVE, "listeners[name] = listeners[name].filter((_, i) => i !== place); place = -1;"],
      ),
    ],
  },
];

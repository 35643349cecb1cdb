import { editsOf, type WrongPrograms } from "../../../support/edits.ts";

const [bus, worker] = ["bus.ts", "worker.ts"].map(editsOf);
const LEAVE = "listeners[name] = listeners[name]?.filter((each) => each !== entry);";

export const busMistakes = {
  "listener-not-called": [bus(["[...(listeners[name] ?? []), entry]", "[entry]"])],
  "listeners-used-up": [bus(["of listeners[name] ?? []", "of listeners[name]?.splice(0) ?? []"])],
  "listener-order": [
    bus(["(a, b) => a.order - b.order", ""]),
    bus(["order = 0", "order = 1"]),
    bus([
      "[...(listeners[name] ?? []), entry].sort((a, b) => a.order - b.order)",
      "(listeners[name] ??= []).toSpliced(listeners[name].findIndex((each) => each.order > order), 0, entry)",
    ]),
  ],
  "listener-not-awaited": [bus(["await listener(event);", "listener(event);"])],
  "listener-harms-others": [bus(["report(error);", "report(error);\nreturn;"])],
  "failure-not-reported": [
    bus(["report(error);", ""]),
    bus(["report(error);", "if (error instanceof Error) report(error);"]),
    worker(["pause, String(error)", "pause, error.message"]),
    worker(["giveUp(job, String(error))", "giveUp(job, error.message)"]),
    worker([', "Its last attempt never ended."', ""]),
  ],
  "listener-skipped": [
    bus([
      LEAVE,
      "const i = listeners[name].indexOf(entry); if (i >= 0) listeners[name].splice(i, 1);",
    ]),
  ],
  "wrong-listener-left": [
    bus([LEAVE, "listeners[name] = listeners[name].toSpliced(listeners[name].indexOf(entry), 1);"]),
    bus(
      ["return () => {", "let place = listeners[name].indexOf(entry);\nreturn () => {"],
      [LEAVE, "listeners[name] = listeners[name].filter((_, i) => i !== place); place = -1;"],
    ),
  ],
} satisfies WrongPrograms;

import { createBus } from "#learner/13-events-and-jobs/bus.ts";
import type { Listener } from "../../../../shared/chat/service/events.ts";
import {
  ending,
  endOfTurn,
  expectLog,
  expectThat,
  inWords,
  isSame,
  trying,
} from "../../../../shared/checker/scenarios/trials/kit.ts";
import { actor, shown } from "./stand-ins.ts";

interface How {
  to?: string;
  order?: number;
  does?: string;
  /** The listeners that this one makes leave when it is called. */
  removes?: string;
}

const called = (names: string, event = "Hi"): string[] =>
  [...names].map((name) => `${name} is called with ${event}`);
const callsIn = (log: string[]): string[] => log.filter((entry) => entry.includes("is called"));
const isReport = (entry: string): boolean => entry.startsWith("report");

/** The learner's bus. Each listener's name is a letter. */
function newBus() {
  const log: string[] = [];
  const leavers: Record<string, () => void> = {};
  const bus = createBus<Record<string, string>>(
    (error) => void log.push(`report: ${Object(error).message ?? error}`),
  );
  function leave(names: string): void {
    for (const name of names) leavers[name]();
  }
  function add(name: string, listener: Listener<string>, to = "posted", order?: number): void {
    leavers[name] = bus.on(to, listener, order);
    const got = `It returns ${shown(leavers[name])}.`;
    expectThat(typeof leavers[name] === "function", null, "that on returns a function", got);
  }
  function on(name: string, { to, order, does, removes = "" }: How = {}): Listener<string> {
    const listener: Listener<string> = (event) => {
      leave(removes);
      return actor(log, name, does)(event);
    };
    add(name, listener, to, order);
    return listener;
  }
  /** Emits these events at once, and gives what then happened. */
  async function emit(to = "posted", events = ["Hi"]): Promise<string[]> {
    const ends = await Promise.all(events.map((event) => ending(() => bus.emit(to, event))));
    log.push(ends.some(({ error }) => error !== undefined) ? "emit throws" : "emit ends");
    await endOfTurn();
    return log.splice(0);
  }
  return { add, on, leave, emit };
}

/** In any order. */
const expectCalls = (log: string[], wanted: string[], mistake: string, more?: string): void =>
  expectLog(callsIn(log).sort(), wanted, mistake, more);

export async function givesEvents(): Promise<void> {
  trying(
    'A and C listen to "posted", B to "liked". Emitted "posted", "left", "liked" and "posted". ' +
      'Then D listens to "posted" too, and it is emitted once more.',
  );
  const { on, emit } = newBus();
  on("A");
  on("B", { to: "liked" });
  on("C");
  const [posted, left, liked] = [await emit(), await emit("left"), await emit("liked", ["Yes"])];
  expectCalls(posted, called("AC"), "listener-not-called", posted.find(isReport));
  expectCalls(left, [], "listener-not-called");
  expectCalls(liked, called("B", "Yes"), "listener-not-called");
  const again = await emit("posted", ["Bye"]);
  const cause = callsIn(again).length < 2 ? "listeners-used-up" : "listener-not-called";
  expectCalls(again, called("AC", "Bye"), cause);
  on("D");
  expectCalls(await emit(), called("ACD"), "listener-not-called");
  const errors = [posted, left, liked].flat().filter((entry) => /^report|throws$/.test(entry));
  expectThat(errors.length === 0, null, "no error, since nothing failed", inWords(errors));
}

export async function callsInOrder(): Promise<void> {
  trying(
    "The orders are A 10, B 2, C 0, D none, E 2, F -1, G 0 and H 10. D and H take a while. " +
      "Emitted two times, and then two events at once.",
  );
  const { on, emit } = newBus();
  const orders = { A: 10, B: 2, C: 0, D: undefined, E: 2, F: -1, G: 0, H: 10 };
  for (const [name, order] of Object.entries(orders)) {
    on(name, { order, does: "DH".includes(name) ? "waits" : "" });
  }
  for (const log of [await emit(), await emit()]) {
    expectCalls(log, called("ABCDEFGH"), "listener-not-called");
    expectLog(callsIn(log), called("FCDGBEAH"), "listener-order");
    const wanted = [...called("FCD"), "D ends", ...called("GBEAH"), "H ends", "emit ends"];
    expectLog(log, wanted, "listener-not-awaited");
  }
  const both = callsIn(await emit("posted", ["Hi", "Bye"]));
  for (const event of ["Hi", "Bye"]) {
    const calls = both.filter((entry) => entry.endsWith(event));
    expectLog(calls, called("FCDGBEAH", event), "listener-not-called");
  }
}

async function reportsEachFailure(): Promise<void> {
  trying("A throws an Error. B rejects with one. C throws a text. D works. Emitted two times.");
  const { on, emit } = newBus();
  const ways = { A: "throws", B: "rejects", C: "throws a text", D: "" };
  for (const [name, does] of Object.entries(ways)) on(name, { does });
  for (const cause of ["listener-harms-others", null]) {
    const log = await emit();
    const others = log.filter((entry) => !isReport(entry)).sort();
    const wanted = [...called("ABCD"), "emit ends"];
    expectThat(isSame(others, wanted), cause, inWords(wanted), inWords(log));
    for (const name of "ABC") {
      const isReported = new RegExp(`report: [^,]*${name} is broken`).test(inWords(log));
      expectThat(
        isReported,
        "failure-not-reported",
        `report is given ${name}'s error`,
        inWords(log),
      );
    }
  }
}

async function survivesUndefined(): Promise<void> {
  trying("A rejects with undefined. B works.", "thrown-undefined");
  const { on, emit } = newBus();
  on("A", { does: "rejects with undefined" });
  on("B");
  const [log, wanted] = [await emit(), [...called("AB"), "emit ends"]];
  const others = log.filter((entry) => !isReport(entry));
  expectThat(isSame(others, wanted), "thrown-undefined", inWords(wanted), inWords(log));
}

export const reportsFailures = [reportsEachFailure, survivesUndefined];

async function leaveBetweenEmits(): Promise<void> {
  trying(
    'A, B, C and D listen. B\'s function listens to "liked" too. B leaves the first name, twice. ' +
      "E joins, and D leaves. Emitted both names. The rest leave, twice. Emitted. F joins. Emitted.",
  );
  const { add, on, leave, emit } = newBus();
  const [, ofB] = [..."ABCD"].map((name) => on(name));
  add("L", ofB, "liked");
  leave("BB");
  on("E");
  leave("D");
  expectCalls(await emit(), called("ACE"), "wrong-listener-left");
  expectCalls(await emit("liked"), called("B"), "wrong-listener-left");
  leave("ACEACE");
  expectCalls(await emit(), [], "wrong-listener-left");
  on("F");
  leave("A");
  expectCalls(await emit(), called("F"), "wrong-listener-left");
}

async function leaveDuringEmit(): Promise<void> {
  trying(
    "A, B, C and D listen. When A is called, it leaves, twice. When C is called, it makes B leave. " +
      "Emitted two times.",
  );
  const { on, emit } = newBus();
  const leavers = { A: "AA", B: "", C: "B", D: "" };
  for (const [name, removes] of Object.entries(leavers)) on(name, { removes });
  expectCalls(await emit(), called("ABCD"), "listener-skipped");
  expectCalls(await emit(), called("CD"), "wrong-listener-left");
}

export const letsListenersLeave = [leaveBetweenEmits, leaveDuringEmit];

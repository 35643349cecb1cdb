import { blame, type Check, expect, fail } from "../../../../shared/checker/scenarios/kit.ts";
import { expectLog, inWords } from "../../../../shared/checker/scenarios/trials/trial.ts";
import { startHarness } from "./harness.ts";
import type { BusAction } from "./job-trials.ts";

const HI = { emit: ["Hi"] };
const called = (names: string, event = "Hi"): string[] =>
  [...names].map((name) => `${name} is called with ${event}`);
const callsIn = (log: string[]): string[] => log.filter((entry) => entry.includes("is called"));
const listen = (names: string): BusAction[] => [...names].map((on) => ({ on }));

/** Gives a log for each emit. */
async function play(check: Check, tried: string, ...script: BusAction[]): Promise<string[][]> {
  const { logs, onGives } = await (await startHarness(check))("bus", { script }, tried);
  const expected = "that on returns a function";
  if (onGives) fail({ mistake: null, expected, got: `It returns ${onGives}.` });
  return logs;
}

export async function givesEvents(check: Check): Promise<void> {
  const [posted, left, liked, again, later] = await play(
    check,
    'A and C listen to "posted", B to "liked". Emitted "posted", "left", "liked" and "posted". ' +
      'Then D listens to "posted" too, and it is emitted once more.',
    ...[{ on: "A" }, { on: "B", to: "liked" }, { on: "C" }, HI],
    ...[{ ...HI, to: "left" }, { emit: ["Yes"], to: "liked" }, { emit: ["Bye"] }, { on: "D" }, HI],
  );

  const reported = posted.find((entry) => entry.startsWith("report"));
  expectLog(callsIn(posted).sort(), called("AC"), "listener-not-called", reported);
  expectLog(callsIn(left), [], "listener-not-called");
  expectLog(callsIn(liked), called("B", "Yes"), "listener-not-called");
  const cause = callsIn(again).length < 2 ? "listeners-used-up" : "listener-not-called";
  expectLog(callsIn(again).sort(), called("AC", "Bye"), cause);
  expectLog(callsIn(later).sort(), called("ACD"), "listener-not-called");
  const errors = [posted, left, liked].flat().filter((entry) => /^report|throws$/.test(entry));
  expect(errors, blame(null, "no error, since nothing failed", inWords(errors))).toEqual([]);
}

export async function callsInOrder(check: Check): Promise<void> {
  const [first, second, both] = await play(
    check,
    "The orders are A 10, B 2, C 0, D none, E 2, F -1, G 0 and H 10. D and H take a while. " +
      "Emitted two times, and then two events at once.",
    ...[10, 2, 0, undefined, 2, -1, 0, 10].map((order, i) => {
      const on = "ABCDEFGH"[i];
      return { on, order, does: "DH".includes(on) ? "waits" : "" };
    }),
    ...[HI, HI, { emit: ["Hi", "Bye"] }],
  );

  for (const log of [first, second]) {
    expectLog(callsIn(log).sort(), called("ABCDEFGH"), "listener-not-called");
    expectLog(callsIn(log), called("FCDGBEAH"), "listener-order");
    const wanted = [...called("FCD"), "D ends", ...called("GBEAH"), "H ends", "emit ends"];
    expectLog(log, wanted, "listener-not-awaited");
  }
  for (const event of ["Hi", "Bye"]) {
    const calls = callsIn(both).filter((entry) => entry.endsWith(event));
    expectLog(calls, called("FCDGBEAH", event), "listener-not-called");
  }
}

export async function reportsFailures(check: Check): Promise<void> {
  const logs = await play(
    check,
    "A throws an Error. B rejects with one. C throws a text. D works. Emitted two times.",
    ...["throws", "rejects", "throws a text", ""].map((does, i) => ({ on: "ABCD"[i], does })),
    ...[HI, HI],
  );

  for (const [i, log] of logs.entries()) {
    const others = log.filter((entry) => !entry.startsWith("report")).sort();
    const wanted = [...called("ABCD"), "emit ends"];
    const cause = i === 0 ? "listener-harms-others" : null;
    expect(others, blame(cause, inWords(wanted), inWords(log))).toEqual(wanted);
    for (const name of "ABC") {
      const reported = blame(
        "failure-not-reported",
        `report is given ${name}'s error`,
        inWords(log),
      );
      expect(inWords(log), reported).toMatch(new RegExp(`report: [^,]*${name} is broken`));
    }
  }

  const script = [{ on: "A", does: "rejects with undefined" }, { on: "B" }, HI];
  const [trial, tried] = [await startHarness(check), "A rejects with undefined. B works."];
  const [log] = (await trial("bus", { script }, tried, "never-ends", "thrown-undefined")).logs;
  const wanted = [...called("AB"), "emit ends"];
  const others = log.filter((entry) => !entry.startsWith("report"));
  expect(others, blame("thrown-undefined", inWords(wanted), inWords(log))).toEqual(wanted);
}

export async function letsListenersLeave(check: Check): Promise<void> {
  const leave = (names: string): BusAction[] => [...names].map((name) => ({ leave: name }));
  const [some, liked, none, anew] = await play(
    check,
    'A, B, C and D listen. B\'s function listens to "liked" too. B leaves the first name, twice. ' +
      "E joins, and D leaves. Emitted both names. The rest leave, twice. Emitted. F joins. Emitted.",
    ...[...listen("ABCD"), { on: "liked", to: "liked", sameAs: "B" }, ...leave("BB")],
    ...[...listen("E"), ...leave("D"), HI, { ...HI, to: "liked" }, ...leave("ACEACE"), HI],
    ...[...listen("F"), ...leave("A"), HI],
  );
  for (const [log, names] of [
    [some, "ACE"],
    [liked, "B"],
    [none, ""],
    [anew, "F"],
  ] as const) {
    expectLog(callsIn(log).sort(), called(names), "wrong-listener-left");
  }

  const [first, second] = await play(
    check,
    "A, B, C and D listen. When A is called, it leaves, twice. When C is called, it makes B leave. " +
      "Emitted two times.",
    ...[{ on: "A", removes: ["A", "A"] }, { on: "B" }, { on: "C", removes: ["B"] }, { on: "D" }],
    ...[HI, HI],
  );
  expectLog(callsIn(first).sort(), called("ABCD"), "listener-skipped");
  expectLog(callsIn(second).sort(), called("CD"), "wrong-listener-left");
}

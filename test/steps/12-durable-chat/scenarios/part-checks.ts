import { blame, type Check, expect, fail } from "../../../../shared/checker/scenarios/kit.ts";
import { expectLog, inWords } from "../../../../shared/checker/scenarios/trials/trial.ts";
import { causeOfBadUndo } from "./durable-causes.ts";
import { startPieces } from "./durable-checks.ts";
import type { PartPlan } from "./durable-trials.ts";

const [WEB, STORE, DATABASE] = [
  { name: "web", needs: ["store", "database"] },
  { name: "store", needs: ["database"] },
  { name: "database" },
];
const LISTED = "web needs store and database, and store needs database.";

/** No sorting gives their order, by name or by how many they need. Each need of admin matters. */
const TANGLE = [
  { name: "admin", needs: ["cache", "web", "database"] },
  { name: "cache", needs: [], sync: true },
  { name: "web", needs: ["store"] },
  { name: "store", needs: ["cache", "tables"] },
  { name: "tables", needs: ["database"], bare: true },
  { name: "database" },
];
const TANGLED =
  "admin needs cache, web and database. web needs store. store needs cache and tables. " +
  "tables needs database, and has no check or stop. cache is not async.";
const NEEDS = TANGLE.flatMap(({ name, needs = [] }) => needs.map((need) => [name, need]));

const up = (...names: string[]) => names.flatMap((name) => [`${name} starts`, `${name} is up`]);
const down = (...names: string[]) => names.flatMap((name) => [`${name} stops`, `${name} is down`]);

const attempt = async (check: Check, tried: string, parts: PartPlan[], together = false) =>
  (await startPieces(check))("parts", { parts, together }, tried);

/** For parts that can all start. */
async function run(check: Check, tried: string, parts: PartPlan[], together = false) {
  const seen = await attempt(check, tried, parts, together);
  const cause = seen.started.length === 0 ? "good-parts-refused" : null;
  const got = `Started: ${inWords(seen.started)}. It throws "${seen.error}"`;
  expect(seen.error, blame(cause, "that they start, with no error", got)).toBeUndefined();
  return seen;
}

function expectBefore(log: string[], first: string, second: string, mistake: string): void {
  const inOrder = blame(mistake, `${first}, and only then ${second}`, inWords(log));
  expect(log.indexOf(first), inOrder).toBeLessThan(log.indexOf(second));
}

export async function startsInOrder(check: Check): Promise<void> {
  const tried = `The parts store, web and database, where ${LISTED}`;
  const simple = await run(check, tried, [STORE, WEB, DATABASE]);

  const got = "It returns something else.";
  expect(simple.hasStop, blame("stop-not-returned", "a function", got)).toBe(true);
  expectLog(simple.started, up("database", "store", "web"), "start-order");

  const { started } = await run(check, TANGLED, TANGLE);
  const each = blame("start-order", "one start of each of the six parts", inWords(started));
  expect(started.toSorted(), each).toEqual(up(...TANGLE.map(({ name }) => name)).sort());
  for (const [name, need] of NEEDS) {
    expectBefore(started, `${need} is up`, `${name} starts`, "start-order");
  }
}

export async function stopsInReverse(check: Check): Promise<void> {
  const tried = `${TANGLED} Started them. Then called stop twice.`;
  const { stopped, again } = await run(check, tried, TANGLE);

  // These two need nothing, so either may have started first.
  const last = stopped.at(-1) === "cache is down" ? ["database", "cache"] : ["cache", "database"];
  expectLog(stopped, down("admin", "web", "store", ...last), "stop-order");
  const nothing = blame("stopped-twice", "that the second call does nothing", inWords(again));
  expect(again, nothing).toEqual([]);

  const overlap = "Called stop, and called it again before the first call had ended.";
  const both = await run(check, overlap, [STORE, WEB, DATABASE], true);
  const stops = both.stopped.filter((entry) => entry.endsWith("stops"));
  expect(stops, blame("stopped-twice", "one stop for each part", inWords(stops))).toHaveLength(3);
}

export async function stopsPastError(check: Check): Promise<void> {
  const usual = await run(check, `${LISTED} Nothing fails.`, [DATABASE, STORE, WEB]);
  for (const sync of [false, true]) {
    const parts: PartPlan[] = [DATABASE, { ...STORE, fails: "stop", sync }, WEB];
    const tried = `${LISTED} store's stop ${sync ? "is not async, and throws" : "rejects"}.`;
    const { stopped, again, printed, stopError } = await run(check, tried, parts);

    const wanted = [...down("web"), "store stops", "store fails", ...down("database")];
    expectLog(stopped, wanted, "stop-abandoned");
    const nothing = blame("stopped-twice", "that a second call does nothing", inWords(again));
    expect(again, nothing).toEqual([]);
    // An error that is thrown on at the end is not lost either.
    const isTold = stopError !== undefined || printed.some((t) => !usual.printed.includes(t));
    const got = "Nothing is printed about it.";
    expect(isTold, blame("stop-error-not-logged", "that the error is logged", got)).toBe(true);
  }
}

export async function undoesFailedStart(check: Check): Promise<void> {
  const WORKER = { name: "worker", needs: ["web"] };
  for (const isWorse of [false, true]) {
    const store: PartPlan = isWorse ? { ...STORE, fails: "stop" } : STORE;
    const parts: PartPlan[] = [store, WORKER, DATABASE, { ...WEB, fails: "start", sync: isWorse }];
    const how = isWorse ? "is not async, and throws. Then store's stop rejects" : "rejects";
    const tried = `${LISTED} worker needs web. web's start ${how}.`;
    const { started, error, isSameError, hasItAsCause } = await attempt(check, tried, parts);

    const expected = 'that it throws the very error of the start: "web is broken"';
    if (error === undefined) fail(blame("error-swallowed", expected, "No error."));
    const isOfStop = isWorse && !error.includes("web is broken");
    const cause = isOfStop ? "stop-hides-cause" : "error-replaced";
    const same = blame(cause, expected, `Another one: ${error}`);
    expect(isSameError || hasItAsCause, same).toBe(true);

    const cleanUp = ["store stops", isWorse ? "store fails" : "store is down", ...down("database")];
    const wanted = [...up("database", "store"), "web starts", "web fails", ...cleanUp];
    expectLog(started, wanted, causeOfBadUndo(started));
  }
}

export async function refusesImpossibleNeeds(check: Check): Promise<void> {
  for (const [need, tried] of [
    ["egg", "hen needs database and egg, and egg needs hen."],
    ["corn", "hen needs database and corn, and there is no part called corn. egg needs hen."],
  ]) {
    const hen = { name: "hen", needs: ["database", need] };
    const parts = [DATABASE, hen, { name: "egg", needs: ["hen"] }];
    const { started, error = "No error." } = await attempt(check, tried, parts);

    const named = blame("impossible-needs", "an error that names a part that is stuck", error);
    expect(error, named).toMatch(/\b(hen|egg|corn)\b/);
    expectLog(started, [], "impossible-needs");
  }
}

export async function reportsSettings(check: Check): Promise<void> {
  const [SIZE, HOST, PORT] = ["SIZE", "HOST", "PORT"].map((name) => `${name} is wrong.`);
  const cases: Record<string, string[]>[] = [
    { store: [SIZE], web: [HOST, PORT] },
    { database: [SIZE] },
  ];
  for (const problems of cases) {
    const parts = [DATABASE, STORE, WEB].map((p) => ({ ...p, problems: problems[p.name] }));
    const tried = Object.entries(problems)
      .map(([name, list]) => `The check of ${name} gives ["${list.join('", "')}"].`)
      .join(" ");
    const { started, error = "No error." } = await attempt(check, tried, parts);

    const all = blame("settings-checked-late", "one error that holds each sentence", error);
    for (const problem of Object.values(problems).flat()) {
      expect(error, all).toContain(problem.slice(0, -1));
    }
    expectLog(started, [], "settings-checked-late");
  }
}

export async function stopsOneAtATime(check: Check): Promise<void> {
  check.orElse("two calls of stop at once stop two parts at once");
  const tried = `${LISTED} Called stop, and called it again before the first call had ended.`;
  const { stopped } = await run(check, tried, [STORE, WEB, DATABASE], true);

  expectLog(stopped, down("web", "store", "database"), "stops-overlap");
}

export async function logsNoError(check: Check): Promise<void> {
  check.orElse("stop logs an error although nothing fails");
  const tried = "Started and stopped a part that has no stop.";
  const { printed } = await run(check, tried, [{ ...DATABASE, bare: true }]);

  const complaint = /(Type|Reference)Error.*/.exec(printed.join("\n"))?.[0];
  const cause = complaint?.includes("stop is not a function") ? "missing-stop-called" : null;
  expect(complaint, blame(cause, "no error", complaint)).toBeUndefined();
}

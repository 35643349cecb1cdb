// A server calls startParts once, so each call here has a start of its own.
import {
  expectLog,
  expectThat,
  inWords,
  isSame,
  orElse,
} from "../../../../shared/checker/scenarios/trials/kit.ts";
import { attempt, BROKEN_START, type Plan, startAndStop } from "./watched-parts.ts";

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

const up = (...names: string[]) => names.flatMap((name) => [`${name} starts`, `${name} is up`]);
const down = (...names: string[]) => names.flatMap((name) => [`${name} stops`, `${name} is down`]);

async function startsThree(): Promise<void> {
  const tried = `The parts store, web and database, where ${LISTED}`;
  const { started } = await startAndStop(tried, [STORE, WEB, DATABASE]);
  expectLog(started, up("database", "store", "web"), "start-order");
}

async function startsTangle(): Promise<void> {
  const { started } = await startAndStop(TANGLED, TANGLE);
  const isEachOnce = isSame(started.toSorted(), up(...TANGLE.map(({ name }) => name)).sort());
  expectThat(isEachOnce, "start-order", "one start of each of the six parts", inWords(started));
  for (const { name, needs = [] } of TANGLE) {
    for (const need of needs) {
      const [first, second] = [`${need} is up`, `${name} starts`];
      const isInOrder = started.indexOf(first) < started.indexOf(second);
      expectThat(isInOrder, "start-order", `${first}, and only then ${second}`, inWords(started));
    }
  }
}

export const startsInOrder = [startsThree, startsTangle];

async function stopsTangle(): Promise<void> {
  const tried = `${TANGLED} Started them. Then called stop twice.`;
  const { stopped, again } = await startAndStop(tried, TANGLE);
  // These two need nothing, so either may have started first.
  const last = stopped.at(-1) === "cache is down" ? ["database", "cache"] : ["cache", "database"];
  expectLog(stopped, down("admin", "web", "store", ...last), "stop-order");
  const expected = "that the second call does nothing";
  expectThat(again.length === 0, "stopped-twice", expected, inWords(again));
}

async function stopsOnceForTwoCalls(): Promise<void> {
  const tried = "Called stop, and called it again before the first call had ended.";
  const { stopped } = await startAndStop(tried, [STORE, WEB, DATABASE], true);
  const stops = stopped.filter((entry) => entry.endsWith("stops"));
  expectThat(stops.length === 3, "stopped-twice", "one stop for each part", inWords(stops));
}

export const stopsInReverse = [stopsTangle, stopsOnceForTwoCalls];

const printedAsUsual = async (): Promise<string[]> =>
  (await startAndStop(`${LISTED} Nothing fails.`, [DATABASE, STORE, WEB])).printed;

const goesOnPast = (sync: boolean) => async (usual: string[]) => {
  const tried = `${LISTED} store's stop ${sync ? "is not async, and throws" : "rejects"}.`;
  const plans: Plan[] = [DATABASE, { ...STORE, fails: "stop", sync }, WEB];
  const { stopped, again, printed, hasThrown } = await startAndStop(tried, plans);

  const wanted = [...down("web"), "store stops", "store fails", ...down("database")];
  expectLog(stopped, wanted, "stop-abandoned");
  expectThat(
    again.length === 0,
    "stopped-twice",
    "that a second call does nothing",
    inWords(again),
  );
  // An error that is thrown on at the end is not lost either.
  const isTold = hasThrown || printed.some((text) => !usual.includes(text));
  const got = "Nothing is printed about it.";
  expectThat(isTold, "stop-error-not-logged", "that the error is logged", got);
  return usual;
};

export const stopsPastError = [printedAsUsual, goesOnPast(false), goesOnPast(true)];

export const undoesFailedStart = [false, true].map((isWorse) => async () => {
  const store: Plan = isWorse ? { ...STORE, fails: "stop" } : STORE;
  const worker = { name: "worker", needs: ["web"] };
  const plans: Plan[] = [store, worker, DATABASE, { ...WEB, fails: "start", sync: isWorse }];
  const how = isWorse ? "is not async, and throws. Then store's stop rejects" : "rejects";
  const tried = `${LISTED} worker needs web. web's start ${how}.`;
  const { started, error, thrown } = await attempt(tried, plans);

  const expected = 'that it throws the very error of the start: "web is broken"';
  expectThat(error !== undefined, "error-swallowed", expected, "No error.");
  const cause = isWorse && !error.includes("web is broken") ? "stop-hides-cause" : "error-replaced";
  const isTold = [thrown, Object(thrown).cause].includes(BROKEN_START);
  expectThat(isTold, cause, expected, `Another one: ${error}`);

  const cleanUp = ["store stops", isWorse ? "store fails" : "store is down", ...down("database")];
  expectLog(started, [...up("database", "store"), "web starts", "web fails", ...cleanUp], {
    "start-order": started.includes("worker starts"),
    "stopped-unstarted": started.includes("web stops"),
    "stop-abandoned": started.at(-1) === "store fails",
    "start-not-undone": true,
  });
});

const refusesNeed = (need: string, tried: string) => async () => {
  const plans = [
    DATABASE,
    { name: "hen", needs: ["database", need] },
    { name: "egg", needs: ["hen"] },
  ];
  const { started, error = "No error." } = await attempt(tried, plans);
  const expected = "an error that names a part that is stuck";
  expectThat(/\b(hen|egg|corn)\b/.test(error), "impossible-needs", expected, error);
  expectLog(started, [], "impossible-needs");
};

export const refusesImpossibleNeeds = [
  refusesNeed("egg", "hen needs database and egg, and egg needs hen."),
  refusesNeed(
    "corn",
    "hen needs database and corn, and there is no part called corn. egg needs hen.",
  ),
];

const reports = (problems: Record<string, string[]>) => async () => {
  const plans = [DATABASE, STORE, WEB].map((plan) => ({ ...plan, problems: problems[plan.name] }));
  const tried = Object.entries(problems)
    .map(([name, list]) => `The check of ${name} gives ["${list.join('", "')}"].`)
    .join(" ");
  const { started, error = "No error." } = await attempt(tried, plans);
  const sentences = Object.values(problems).flat();
  const hasAll = sentences.every((sentence) => error.includes(sentence.slice(0, -1)));
  expectThat(hasAll, "settings-checked-late", "one error that holds each sentence", error);
  expectLog(started, [], "settings-checked-late");
};

export const reportsSettings = [
  reports({ store: ["SIZE is wrong."], web: ["HOST is wrong.", "PORT is wrong."] }),
  reports({ database: ["SIZE is wrong."] }),
];

export async function stopsOneAtATime(): Promise<void> {
  orElse("two calls of stop at once stop two parts at once");
  const tried = `${LISTED} Called stop, and called it again before the first call had ended.`;
  const { stopped } = await startAndStop(tried, [STORE, WEB, DATABASE], true);
  expectLog(stopped, down("web", "store", "database"), "stops-overlap");
}

export async function logsNoError(): Promise<void> {
  orElse("stop logs an error although nothing fails");
  const tried = "Started and stopped a part that has no stop.";
  const { printed } = await startAndStop(tried, [{ ...DATABASE, bare: true }]);
  const complaint = /(Type|Reference)Error.*/.exec(printed.join("\n"))?.[0] ?? "";
  const cause = { "missing-stop-called": complaint.includes("stop is not a function") };
  expectThat(!complaint, cause, "no error", complaint);
}

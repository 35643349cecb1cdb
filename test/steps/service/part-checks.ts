import { expect, test } from "vitest";
import { blame } from "../../kit/index.ts";
import { expectLog, inWords, type startTrials } from "./trial.ts";

const [WEB, STORE, DATABASE] = [
  { name: "web", needs: ["store", "database"] },
  { name: "store", needs: ["database"] },
  { name: "database" },
];
const LISTED = "web needs store and database, and store needs database.";
const UP = ["database", "store", "web"].flatMap((name) => [`${name} starts`, `${name} is up`]);
const down = (...names: string[]) => names.flatMap((name) => [`${name} stops`, `${name} is down`]);

export function checkParts(trials: () => ReturnType<typeof startTrials>): void {
  const run = async (tried: string, parts: object[], stops = 0, together = false) =>
    (await trials())("parts", { parts, stops, together }, tried);

  test("starts each part once, after the parts that it needs", async () => {
    for (const parts of [
      [WEB, DATABASE, { ...STORE, bare: true }],
      [STORE, WEB, DATABASE],
    ]) {
      const order = parts.map(({ name }) => name).join(", ");
      const { started, error, noStop } = await run(`The parts ${order}, where ${LISTED}`, parts);
      const got = "It returns something else.";
      expect(noStop, blame("stop-not-returned", "that it returns a function", got)).toBeFalsy();
      expectLog(started, UP, "start-order", error);
    }
  });

  test("stops them in reverse, and only once", async () => {
    const tried = `Started store, web and database, where ${LISTED} Then called stop twice.`;
    const { stopped } = await run(tried, [STORE, WEB, DATABASE], 2);

    expectLog(stopped.slice(0, 6), down("web", "store", "database"), "stop-order");
    expectLog(stopped, down("web", "store", "database"), "stopped-twice");

    const overlap = "Called stop, and called it again before the first call had ended.";
    const both = await run(overlap, [STORE, WEB, DATABASE], 0, true);
    const stops = both.stopped.filter((entry) => entry.endsWith("stops"));
    expect(stops, blame("stopped-twice", "one stop for each part", inWords(stops))).toHaveLength(3);
  });

  test("stops the others when one stop throws", async () => {
    for (const [fails, how] of [
      ["stop", "rejects"],
      ["stop at once", "is not async, and throws"],
    ]) {
      const parts = [DATABASE, { ...STORE, bare: true }, { ...WEB, fails }];
      const { stopped } = await run(`${LISTED} store has no stop, and web's ${how}.`, parts, 1);

      expectLog(stopped, ["web stops", "web fails", ...down("database")], "stop-abandoned");
    }
  });

  test("refuses needs that cannot be met, and starts nothing", async () => {
    for (const [needs, tried] of [
      ["egg", "hen needs egg, and egg needs hen."],
      ["corn", "hen needs corn, and there is no such part."],
    ]) {
      const parts = [DATABASE, { name: "hen", needs: [needs] }, { name: "egg", needs: ["hen"] }];
      const { started, error = "No error." } = await run(tried, parts);

      const named = blame("impossible-needs", "an error that names such a part", error);
      expect(error, named).toMatch(/\b(hen|egg|corn)\b/);
      expectLog(started, [], "impossible-needs");
    }
  });

  test("reports every wrong setting before anything starts", async () => {
    const parts = [
      DATABASE,
      { ...STORE, problems: ["SIZE is wrong."] },
      { ...WEB, problems: ["HOST is wrong.", "PORT is wrong."] },
    ];
    const tried =
      'The check of store gives ["SIZE is wrong."], and that of web ["HOST is wrong.", "PORT is wrong."].';
    const { started, error = "No error." } = await run(tried, parts);

    expectLog(started, [], "settings-checked-late");
    const all = blame("settings-checked-late", "one error that holds all three sentences", error);
    for (const name of ["SIZE", "HOST", "PORT"]) expect(error, all).toContain(`${name} is wrong`);
  });

  test("undoes a start that fails halfway", async () => {
    const parts = [DATABASE, STORE, { ...WEB, fails: "start" }];
    const { started, error = "No error." } = await run(`${LISTED} web's start throws.`, parts);

    const wanted = [...UP.slice(0, 5), "web fails", ...down("store", "database")];
    expectLog(
      started,
      wanted,
      started.includes("web stops") ? "stopped-unstarted" : "start-not-undone",
    );
    expect(error, blame("error-swallowed", 'the error "web is broken"', error)).toContain(
      "web is broken",
    );

    const worse = [DATABASE, { ...STORE, fails: "stop" }, { ...WEB, fails: "start" }];
    const second = await run(`${LISTED} web's start throws, and then store's stop does.`, worse);
    const first = blame("stop-hides-cause", 'the error "web is broken"', `${second.error}`);
    expect(`${second.error}`, first).toContain("web is broken");
  });
}

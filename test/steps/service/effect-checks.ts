import { expect, test } from "vitest";
import { blame } from "../../kit/index.ts";
import { inWords, type startTrials } from "./trial.ts";

export function checkEffects(trials: () => ReturnType<typeof startTrials>): void {
  const run = async (tried: string, plan: object) => (await trials())("effects", plan, tried);
  const later = (id: string, attempts = 1) => ({ id, kind: "send-later", data: "soup", attempts });
  const shown = (calls) =>
    inWords(calls.map(({ name, given }) => `${name}(${JSON.stringify(given).slice(1, -1)})`));

  test("a mention becomes a job, which tells whoever was mentioned", async () => {
    const message = "Lunch, @Ben?";
    const { queued, early, calls } = await run(`Posted "${message}"`, { messages: [message] });

    const got = `${queued.length} jobs were added, and the listener called ${shown(early)}.`;
    const stored = blame("mention-not-queued", "a job, added before the listener ends", got);
    expect([queued.length > 0, early], stored).toEqual([true, []]);
    const wanted = 'tellMentioned("message-1")';
    expect(shown(calls), blame("handler-missing", `the job calls ${wanted}`, shown(calls))).toBe(
      wanted,
    );
  });

  test("a mention's job holds all that it needs, also after a restart", async () => {
    const trial = await trials();
    const wanted = 'tellMentioned("message-1"), then tellMentioned("message-2")';
    for (const [second, restarts, mistake] of [
      ["Or you, @Cy?", true, "job-needs-memory"],
      ["@Ben and @Cy, come on", false, "mention-not-queued"],
    ]) {
      const messages = ["Lunch, @Ben?", second];
      const restart = restarts ? "The server restarted. " : "";
      const tried = `Posted "${messages.join('" and "')}". ${restart}Then the jobs ran.`;
      const { calls, dropped } = await trial("effects", { messages, restarts }, tried);

      // A job for each name tells nobody twice.
      const told = inWords([...new Set(calls.map((call) => shown([call])))]);
      expect(
        told,
        blame(dropped.length > 0 ? "jobs-share-id" : mistake, wanted, shown(calls)),
      ).toBe(wanted);
    }
  });

  test("a job that runs twice sends one message, and two jobs send two", async () => {
    const runs = [later("job-1"), later("job-1", 2), later("job-2")];
    const tried = 'Ran job-1, job-1 again as after a crash, and job-2. All have the data "soup".';
    const { calls } = await run(tried, { runs, restarts: true });

    const sends = calls.map(({ name, given }) => `${name} ${given[0]}`);
    const cause = sends.length === 2 ? "repeat-skipped" : "handler-missing";
    const each = blame(cause, "three calls of send, each with the job's data", shown(calls));
    expect(sends, each).toEqual(["send soup", "send soup", "send soup"]);
    const [first, again, other] = calls.map(({ given }) => given[1]);
    const same = blame(
      "effect-twice",
      "the same key, as text, in both runs of job-1",
      shown(calls),
    );
    expect([typeof first, again], same).toEqual(["string", first]);
    expect(other, blame("key-too-wide", "another key for job-2", shown(calls))).not.toBe(first);
  });

  test("a job fails when its work does", async () => {
    const plan = { messages: ["@Ben"], runs: [later("job-1")], broken: 99 };
    const { failures } = await run("send and tellMentioned both reject.", plan);

    const got = `The ${failures[0] ? "mention" : "send-later"} handler succeeds.`;
    expect(failures, blame("work-not-awaited", "both handlers reject", got)).not.toContain(null);
  });

  test("a job whose send failed sends in its next attempt", async () => {
    const plan = { runs: [later("job-1"), later("job-1", 2)], broken: 1 };
    const { calls } = await run("Ran job-1, and send rejected. Then ran job-1 again.", plan);

    expect(calls, blame("repeat-skipped", "another call of send", shown(calls))).toHaveLength(1);
  });
}

import { expect, type TestContext, test } from "vitest";
import { blame, notRun } from "../kit.ts";
import type { Answer, Endpoint, Question } from "./endpoint.ts";
import { firstDifference, mistakesInReply } from "./sentences.ts";

type Caller = [username: string | null, subjects: string[]];

const CALLERS: Caller[] = [
  ["Ahmed", ["Birds", "Bats", "Lizards", "Bees"]],
  [null, ["Bats"]],
  ["Ahmed", []],
  ["Mei Lin", ["Owls", "moths"]],
  [null, []],
  ["Gemma", ["Sea otters"]],
  [null, ["Sea otters", "Ants", "Ants"]],
];

const questionOf = ([username, subjects]: Caller): Question => ({
  username,
  body: JSON.stringify(subjects),
});

export function checkTheReply(endpoint: Endpoint): void {
  /** What one server said to each caller, one after another. */
  const inARow = new Map<Caller, Answer>();

  /** A wrong reply is asked for again from a new server, so that a leak is not taken for a slip. */
  async function replyTo(caller: Caller): Promise<Answer> {
    if (inARow.size === 0) {
      await endpoint.start();
      for (const each of CALLERS) inARow.set(each, await endpoint.ask(questionOf(each)));
    }
    const reply = inARow.get(caller);
    if (reply?.status < 300 && mistakesInReply(reply.text, ...caller).found.size === 0)
      return reply;
    const refused = caller[1].length === 0 ? "empty-list-refused" : undefined;
    return endpoint.askFirst(questionOf(caller), refused);
  }

  /** Expects no caller's reply to have this one mistake. */
  async function expectNo(context: TestContext, mistake: string): Promise<void> {
    for (const caller of CALLERS) {
      const { text, trace } = await replyTo(caller);
      const [username] = caller;
      const { found, right, mended, blank } = mistakesInReply(text, ...caller);
      if (blank && mistake !== "wording") notRun(context, "The reply has neither sentence yet.");
      if (!found.has(mistake)) continue;
      const nameIsLost = username && !(JSON.stringify(trace.added) + text).includes(username);
      if (["wording", "name-not-used"].includes(mistake) && nameIsLost && !blank) {
        // No earlier check has failed if only this name is lost.
        const usual = (await endpoint.askFirst()).trace.added["req.username"];
        if (usual !== '"Ahmed"') notRun(context, "First the name must reach req.username.");
      }

      const where = mistake === "wording" ? `\n${firstDifference(mended, right)}` : "";
      const got = text.slice(0, 300) + where;
      await endpoint.failOn(questionOf(caller), { mistake, expected: right, got });
    }
  }

  test("replies with both sentences", (context) => expectNo(context, "second-line-missing"));

  test("says that a caller with no name is not authenticated", (context) =>
    expectNo(context, "anonymous-authenticated"));

  test("names a caller who gave a name", (context) => expectNo(context, "name-not-used"));

  test("says 0 subjects for an empty list", (context) => expectNo(context, "zero-subjects-colon"));

  test("says subject for one, and subjects for any other number", (context) =>
    expectNo(context, "plural"));

  test("leaves an empty line between the sentences", (context) => expectNo(context, "blank-line"));

  test("ends each sentence with a full stop", (context) => expectNo(context, "missing-full-stop"));

  test("uses the lesson's exact words", (context) => expectNo(context, "wording"));

  test("answers the same whoever has asked before", async () => {
    for (const [i, caller] of CALLERS.entries()) {
      const [alone, later] = [(await replyTo(caller)).text, inARow.get(caller)?.text];
      const tried = `${i} other callers asked. Then one asked about ${questionOf(caller).body}.`;
      const finding = { mistake: "state-leak", tried, expected: alone.trimEnd(), got: later };
      if (later !== undefined) expect(later, blame(finding)).toBe(alone);
    }
  });
}

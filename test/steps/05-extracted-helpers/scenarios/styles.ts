// Step 5's three styles, each called with no handler around it.
import { existsSync } from "node:fs";
import { join } from "node:path";
import request from "supertest";
import { postBody } from "../../../../shared/checker/scenarios/chat/people.ts";
import {
  type Blame,
  blame,
  Cannot,
  type Check,
  expect,
  fail,
} from "../../../../shared/checker/scenarios/kit.ts";
import { meaningOf, whyHelperThrew, whyListIsWrong, whyStyleIsBroken } from "./route-causes.ts";
import type { Outcome } from "./style-harness.ts";

export const STYLES = ["ensureFieldsThen", "ensureFields", "missingFields"];

export function helpersFile({ subject }: Check): string {
  const file = ["ts", "js", "mjs", "cjs"]
    .map((end) => join(subject.folder, `helpers.${end}`))
    .find(existsSync);
  if (!file) throw new Cannot("There is no helpers.ts beside the server.");
  return file;
}

type Called = Outcome & { status: number; whyWrong(got: string, expected: string): Promise<Blame> };
type Call = (helper: string, body: object, fields?: string[]) => Promise<Called>;

/** A way to call each helper by itself. Unless others are given, the fields are `user` and `message`. */
async function alone(check: Check, resFirst = false): Promise<Call> {
  // Without the file there can be no verdict, and this says so.
  helpersFile(check);
  const entry = join(import.meta.dirname, "style-harness.ts");
  const app = await check.start({ entry, learner: check.subject.folder, crashMeans: meaningOf });
  return async (helper, body, fields = ["user", "message"]) => {
    const rest = { ensureFields: ", res", ensureFieldsThen: ", res, then" }[helper] ?? "";
    app.tried = `${helper}(${JSON.stringify(body)}, ${JSON.stringify(fields)}${rest})`;
    const { status } = await postBody(
      app,
      `/${helper}`,
      JSON.stringify({ body, fields, resFirst }),
    );
    const thrown = (await app.server.lastError(true))?.text;
    if (thrown !== undefined) {
      const lacksField = fields.some((field) => !(field in body));
      fail({ mistake: whyHelperThrew(thrown, lacksField), got: "It threw an error.", thrown });
    }
    const whyWrong = (got: string, expected: string): Promise<Blame> =>
      helper === "missingFields"
        ? whyListIsWrong(app, body, fields, got)
        : whyStyleIsBroken(app, got, expected);
    return { status, whyWrong, ...(await app.reply(request(app.url).get("/outcome"))).body };
  };
}

const COMPLETE = { user: " Ana Lee ", message: "0", extra: 1 };
const THREE = ["user", "room", "message"];
/** Bodies, the fields that are asked for, and those that are missing. */
const INCOMPLETE: [object, string[], string[]][] = [
  [{ user: "Ana" }, ["user", "message"], ["message"]],
  [{ message: "Hi", extra: "x" }, THREE, ["user", "room"]],
  [{ user: "Ana", message: "Hi" }, ["id", "reaction"], ["id", "reaction"]],
];
const NONE_MISSING: typeof INCOMPLETE = [[COMPLETE, ["user", "message"], []]];

async function expectStyle(
  outcome: Called,
  part: "returns" | "calls",
  expected: string,
): Promise<void> {
  const { returned, replied, status, callbacks } = outcome;
  const times = callbacks === 1 ? "once" : `${callbacks} times`;
  const calls = callbacks === 0 ? "does not call then" : `calls then ${times}`;
  const does = part === "returns" ? `returns ${JSON.stringify(returned)}` : calls;
  const got = `${does}, and ${replied ? `sends status ${status}` : "sends nothing"}`;
  if (got !== expected)
    fail({ ...(await outcome.whyWrong(`It ${got}.`, expected)), expected: `It ${expected}.` });
}

/** Runs a style's trials. One that passes them with `res` second has only its parameters wrong. */
async function expectToPass(
  check: Check,
  helper: string,
  trials: (call: Call) => Promise<void>,
): Promise<void> {
  const finding = await check.findingFrom(async () => trials(await alone(check)));
  if (!finding) return;
  const isSwapped =
    finding.mistake !== "helper-not-written" &&
    !(await check.findingFrom(async () => trials(await alone(check, true))));
  if (!isSwapped) fail(finding);
  const { tried } = finding;
  const got = `${helper} works only when it is given (body, res, fields). They have changed places in its first line in helpers.ts, or in a call inside it.`;
  fail({ mistake: "res-before-fields", tried, expected: "the fields come second", got });
}

/** In the order of their tasks. */
const ON_A_CORRECT_BODY = [
  [2, "missingFields", "returns", "returns []"],
  [3, "ensureFields", "returns", "returns true"],
  [4, "ensureFieldsThen", "calls", "calls then once"],
] as const;

/** A helper that stops a correct body breaks the whole chat, in ways that do not point to it. */
export async function writtenOnesAccept(check: Check): Promise<void> {
  for (const [task, helper, part, does] of ON_A_CORRECT_BODY) {
    check.task = task;
    const finding = await check.findingFrom(() =>
      expectToPass(check, helper, async (call) =>
        expectStyle(await call(helper, COMPLETE), part, `${does}, and sends nothing`),
      ),
    );
    if (finding && finding.mistake !== "helper-not-written") fail(finding);
  }
}

/** A field counts as missing when it is there, and is not usable text. */
async function expectTypesChecked(call: Call, helper: string, values: unknown[]): Promise<void> {
  for (const message of values) {
    const { returned, replied } = await call(helper, { user: "Ana", message });
    const counts = blame(
      "field-types-unchecked",
      'the field "message" counts as missing',
      "The helper accepts it.",
    );
    expect(replied || `${returned}` === "message", counts).toBe(true);
  }
}

export async function missingFieldsOnlyReturns(check: Check): Promise<void> {
  const call = await alone(check);
  for (const [body, fields, missing] of [...INCOMPLETE, ...NONE_MISSING]) {
    const expected = `returns ${JSON.stringify(missing)}, and sends nothing`;
    await expectStyle(await call("missingFields", body, fields), "returns", expected);
  }
  await expectTypesChecked(call, "missingFields", [5, null, ["Hi"], "", "  "]);
  // Here the body has its fields in another order.
  const outcome = await call("missingFields", { message: 5, user: "" }, THREE);
  await expectStyle(outcome, "returns", `returns ${JSON.stringify(THREE)}, and sends nothing`);
}

export function ensureFieldsReturns(check: Check): Promise<void> {
  return expectToPass(check, "ensureFields", async (call) => {
    for (const [body, fields] of INCOMPLETE) {
      const outcome = await call("ensureFields", body, fields);
      await expectStyle(outcome, "returns", "returns false, and sends status 400");
    }
    await expectStyle(
      await call("ensureFields", COMPLETE),
      "returns",
      "returns true, and sends nothing",
    );
    await expectTypesChecked(call, "ensureFields", [5, " "]);
  });
}

export function ensureFieldsThenRefusesOrCalls(check: Check): Promise<void> {
  return expectToPass(check, "ensureFieldsThen", async (call) => {
    for (const [body, fields] of INCOMPLETE) {
      const outcome = await call("ensureFieldsThen", body, fields);
      await expectStyle(outcome, "calls", "does not call then, and sends status 400");
    }
    const outcome = await call("ensureFieldsThen", { user: "Ana", message: "0", extra: 1 });
    await expectStyle(outcome, "calls", "calls then once, and sends nothing");
    const got = `then is given ${JSON.stringify(outcome.given)}`;
    const withBody = blame("style-broken", "then is given the body", got);
    expect(outcome.given, withBody).toMatchObject({ user: "Ana", message: "0" });
    await expectTypesChecked(call, "ensureFieldsThen", [5, " "]);
  });
}

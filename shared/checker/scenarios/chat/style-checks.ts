// Step 5's three styles, each called with no handler around it.
import { existsSync } from "node:fs";
import { join } from "node:path";
import request from "supertest";
import { expect, test } from "vitest";
import { blame, cannotCheck, fail, start, target } from "../kit.ts";
import { postBody } from "./people.ts";

export const STYLES = ["ensureFieldsThen", "ensureFields", "missingFields"];

export function helpersFile() {
  const file = ["ts", "js", "mjs", "cjs"]
    .map((end) => join(target().folder, `helpers.${end}`))
    .find(existsSync);
  return file ?? cannotCheck("There is no helpers.ts beside the server.");
}

/** What an error means, whether it ends the server or becomes a 500. */
export function meaningOf(message = "") {
  if (message.includes("ReferenceError")) return "helper-out-of-scope";
  if (message.includes("after they are sent")) return "reply-without-stopping";
  return message.includes("is not written yet") ? "helper-not-written" : undefined;
}

/** What a helper did when it was called with no handler around it. */
interface Outcome {
  returned: unknown;
  replied: boolean;
  status: number;
  callbacks: number;
  given: unknown;
}

type Call = (helper: string, body: object, fields?: string[]) => Promise<Outcome>;

/** A way to call each helper by itself. Unless others are given, the fields are `user` and `message`. */
async function alone({ mayBeUnwritten = false } = {}): Promise<Call> {
  const entry = join(import.meta.dirname, "helpers-on-their-own.ts");
  const app = await start({
    entry,
    aliases: { "the-learners-helpers": helpersFile() },
    crashMeans: meaningOf,
  });
  return async (helper, body, fields = ["user", "message"]) => {
    const rest = { ensureFields: ", res", ensureFieldsThen: ", res, then" }[helper] ?? "";
    app.tried = `${helper}(${JSON.stringify(body)}, ${JSON.stringify(fields)}${rest})`;
    const { status } = await postBody(app, `/${helper}`, JSON.stringify({ body, fields }));
    const error = await app.server.lastError(true);
    if (mayBeUnwritten && meaningOf(error?.text) === "helper-not-written") return undefined;
    if (error) {
      const isAbsent = fields.some((field) => !(field in body));
      let mistake = isAbsent && /of undefined/.test(error.text) ? "absent-field-used" : null;
      if (/trim is not a function|of null/.test(error.text)) mistake = "field-types-unchecked";
      fail({
        mistake: meaningOf(error.text) ?? mistake,
        got: "It threw an error.",
        thrown: error.text,
      });
    }
    return { status, ...(await app.reply(request(app.url).get("/outcome"))).body };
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

function expectStyle(outcome: Outcome, part: "returns" | "calls", expected: string): void {
  const { returned, replied, status, callbacks } = outcome;
  const times = callbacks === 1 ? "once" : `${callbacks} times`;
  const calls = callbacks === 0 ? "does not call then" : `calls then ${times}`;
  const does = part === "returns" ? `returns ${JSON.stringify(returned)}` : calls;
  const got = `${does}, and ${replied ? `sends status ${status}` : "sends nothing"}`;
  expect(got, blame("style-broken", `It ${expected}.`, `It ${got}.`)).toBe(expected);
}

/** A helper that stops a correct body breaks the whole chat, in ways that do not point to it. */
export async function expectWrittenStylesToAccept(): Promise<void> {
  const call = await alone({ mayBeUnwritten: true });
  for (const [helper, part, does] of [
    ["missingFields", "returns", "returns []"],
    ["ensureFields", "returns", "returns true"],
    ["ensureFieldsThen", "calls", "calls then once"],
  ] as const) {
    const outcome = await call(helper, COMPLETE);
    if (outcome) expectStyle(outcome, part, `${does}, and sends nothing`);
  }
}

export function checkEachStyleAlone(): void {
  test("missingFields returns the missing names, and sends nothing", async () => {
    const call = await alone();
    for (const [body, fields, missing] of [...INCOMPLETE, ...NONE_MISSING]) {
      const expected = `returns ${JSON.stringify(missing)}, and sends nothing`;
      expectStyle(await call("missingFields", body, fields), "returns", expected);
    }
  });

  test("ensureFields refuses and returns false, or returns true", async () => {
    const call = await alone();
    for (const [body, fields] of INCOMPLETE) {
      const outcome = await call("ensureFields", body, fields);
      expectStyle(outcome, "returns", "returns false, and sends status 400");
    }
    expectStyle(await call("ensureFields", COMPLETE), "returns", "returns true, and sends nothing");
  });

  test("ensureFieldsThen refuses, or calls its callback", async () => {
    const call = await alone();
    for (const [body, fields] of INCOMPLETE) {
      const outcome = await call("ensureFieldsThen", body, fields);
      expectStyle(outcome, "calls", "does not call then, and sends status 400");
    }
    const outcome = await call("ensureFieldsThen", { user: "Ana", message: "0", extra: 1 });
    expectStyle(outcome, "calls", "calls then once, and sends nothing");
    const got = `then is given ${JSON.stringify(outcome.given)}`;
    const withBody = blame("style-broken", "then is given the body", got);
    expect(outcome.given, withBody).toMatchObject({ user: "Ana", message: "0" });
  });
}

/** All three styles must count a field as missing when it is there, and is not usable text. */
export async function expectStylesToCheckTypes(): Promise<void> {
  const call = await alone();
  for (const helper of STYLES.toReversed()) {
    for (const message of helper === "missingFields" ? [5, null, ["Hi"], "", "  "] : [5, " "]) {
      const { returned, replied } = await call(helper, { user: "Ana", message });
      const counts = blame("field-types-unchecked", "message counts as missing", "It passes.");
      expect(replied || `${returned}` === "message", counts).toBe(true);
    }
  }
  // Here the body has its fields in another order.
  const outcome = await call("missingFields", { message: 5, user: "" }, THREE);
  expectStyle(outcome, "returns", `returns ${JSON.stringify(THREE)}, and sends nothing`);
}

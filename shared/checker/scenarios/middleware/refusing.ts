// A request that is wrong is refused, and in the right way.
import request from "supertest";
import { blame, expect } from "../kit.ts";
import { replyToLargeBody } from "./chunks.ts";
import { type Endpoint, FORM } from "./endpoint.ts";
import { ofBadBody, ofForm, ofRequestAfter, ofUnknownAddress } from "./refusal-causes.ts";

const STACK_FRAME = /\bat .*:\d+:\d+/;

/** `accepted` is the mistake of letting one of these bodies through. */
const refuses = (accepted: string, bodies: string[]) => async (endpoint: Endpoint) => {
  const good = await (await endpoint.start()).askWell();
  for (const body of bodies) {
    const { status } = await endpoint.ask({ body });
    expect(`${status}`, ofBadBody(endpoint, good, accepted)).toMatch(/^4/);
  }
  const { status } = await endpoint.ask();
  expect(status, ofRequestAfter(endpoint, bodies[0])).toBe(good.status);
};

const MIXED = ['["Bees", 7]', '[7, "Bees"]', '["Bees", true, "Bats"]'];

export const nonStrings = (accepted: string) =>
  refuses(accepted, [...MIXED, "[null]", '[["Bees"]]', "[{}]"]);
export const nonArrays = refuses("object-not-array", [
  '{"a": 1}',
  '"Bees"',
  "7",
  "null",
  '{"length": 0}',
]);
export const brokenJson = refuses("broken-json-accepted", ['["Bees"', "Bees", ""]);

export async function form(endpoint: Endpoint): Promise<void> {
  const { status } = await (await endpoint.start()).ask({ type: FORM });

  expect(`${status}`, ofForm(endpoint)).toMatch(/^4/);
}

export async function withoutStackTrace(endpoint: Endpoint): Promise<void> {
  endpoint.check.orElse("a reply shows the server's stack trace");
  await endpoint.start();
  const cause = blame("stack-trace-page", "a short reason, with no stack trace");
  for (const body of ['["Bees"', "[7]"]) {
    expect(await endpoint.textOf(endpoint.send({ body })), cause).not.toMatch(STACK_FRAME);
  }
  expect(await replyToLargeBody(endpoint), cause).not.toMatch(STACK_FRAME);
}

export async function unknownAddress(endpoint: Endpoint): Promise<void> {
  endpoint.check.orElse("an address that does not exist gets no 404");
  const { app, check } = await endpoint.start();
  const { status } = await app.reply(request(app.url).get("/no-such-page"));

  if (status < 400) check.notApplicable("the app answers at every address");
  expect(status, await ofUnknownAddress(endpoint)).toBe(404);
}

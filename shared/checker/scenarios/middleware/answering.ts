// A correct request gets its reply, whoever asked before.
import { blame, expect } from "../kit.ts";
import { answersAlone } from "./callers.ts";
import { type Endpoint, FORM, JSON_TYPE } from "./endpoint.ts";
import { ofFirstReply } from "./first-request-causes.ts";
import { expectLettersInBody } from "./inside-express.ts";
import { ofLeak } from "./middleware-causes.ts";
import { ofHtml } from "./reply-causes.ts";
import { ofChangedLetters, ofGoodRequest } from "./request-causes.ts";

export async function answersPost(endpoint: Endpoint): Promise<void> {
  const { status, text } = await endpoint.ask();

  const cause = await ofFirstReply(endpoint);
  expect(status, cause).toBeLessThan(300);
  if (cause) expect(text, cause).toContain("Bees");
}

export async function forgetsLastCaller(endpoint: Endpoint): Promise<void> {
  await (await endpoint.start()).askWell();
  const { status, text } = await endpoint.ask({ username: null, body: '["Owls"]' });

  const leak = ofLeak(endpoint);
  expect(text, leak).not.toMatch(/Ahmed|Bees/);
  if (status >= 300 && (await answersAlone(endpoint))) expect(status, leak).toBeLessThan(300);
}

async function answersAsUsual(endpoint: Endpoint, type: string, mistake: string): Promise<void> {
  const usual = await endpoint.askWell();
  const { status, text } = await endpoint.ask({ type });

  const cause = blame(mistake, usual.text.trimEnd());
  expect(status, cause).toBeLessThan(300);
  expect(text.includes("Bees"), cause).toBe(usual.text.includes("Bees"));
}

export const answersCurl = (endpoint: Endpoint): Promise<void> =>
  answersAsUsual(endpoint, FORM, "curl-refused");

export async function readsAnyType(endpoint: Endpoint): Promise<void> {
  if (endpoint.route.type !== FORM) endpoint.check.notRun("First it must answer the curl command.");
  for (const type of [JSON_TYPE, "text/plain"]) {
    await answersAsUsual(endpoint, type, "content-type-required");
  }
}

export async function readsAnyLetters(endpoint: Endpoint): Promise<void> {
  const usual = await endpoint.askWell();
  const answer = await endpoint.ask({ body: '["Zoë", "🐝"]' });
  const { status, text } = answer;

  expect(status, ofGoodRequest(status, "latin1-body")).toBeLessThan(300);
  expectLettersInBody(answer, usual);
  if (!text || !usual.text.includes("Bees")) return;
  for (const subject of ["Zoë", "🐝"]) expect(text, ofChangedLetters(text)).toContain(subject);
}

export async function takesEmptyString(endpoint: Endpoint): Promise<void> {
  endpoint.check.orElse("an empty string is refused as a subject");
  const { status } = await (await endpoint.start()).ask({ body: '[""]' });

  expect(status, blame("empty-string-refused", "status 200")).toBeLessThan(300);
}

export async function hasRouteAtRoot({ check, path }: Endpoint): Promise<void> {
  check.orElse("the route is not at /");
  expect(path, blame("route-not-root", "POST /", `POST ${path}`)).toBe("/");
}

export async function answersInPlainText(endpoint: Endpoint): Promise<void> {
  endpoint.check.orElse("the reply is not plain text");
  const { type } = await endpoint.ask();

  expect(type, await ofHtml(endpoint)).not.toBe("text/html");
}

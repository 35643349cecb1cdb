// What POST /message must refuse.
import { expect, test } from "vitest";
import { asCurl } from "../../run/requests.ts";
import { type App, blame, type ChatPage, fail } from "../kit.ts";
import { adviceFrom } from "./advice.ts";
import { ANSWERED_TWICE, open, openCaughtUp, post, postBody } from "./people.ts";
import { startChat } from "./reasons.ts";

export const TOO_LONG = "Far too long. ".repeat(500);

const WITH_FIELDS_MISSING = [{}, { user: "Refused" }, { message: "Refused" }, [], null];
export const WITH_WRONG_FIELDS = [
  { user: 5, message: {} },
  { user: "Refused", message: "   " },
  { user: " ", message: "Refused" },
  { user: "Refused", message: "" },
  { user: "", message: "Refused" },
  { user: "Refused", message: 5 },
  { user: ["Ana"], message: "Refused" },
];

const postJson = (app: App, body: unknown) => postBody(app, "/message", JSON.stringify(body));

/** True if a page that opens after this body was sent is sent no more than one that opened before. */
async function isNotStored(path: string, body: unknown): Promise<boolean> {
  const app = await startChat();
  const [before] = await openCaughtUp(app, path, "Ana");
  const bytesTo = (page: ChatPage): number =>
    page.received().reduce((sum, event) => sum + event.body.length, 0);
  const bytes = bytesTo(before);
  await postJson(app, body);
  const after = await open(app, "Ben", path);
  return (await after.comesToShow("Earlier on")) && bytesTo(after) === bytes;
}

/** Each body must be refused, and nothing of it may reach the page at `path`. */
export async function expectRefused(path: string, accepted: string, bodies: unknown[]) {
  const app = await startChat();
  for (const body of bodies) {
    const { status, body: reason } = await postJson(app, body);
    if (status < 400) {
      const tried = asCurl(app.wire.events.findLast(({ kind }) => kind === "request"));
      const got = `status ${status}\n${`${reason}`.slice(0, 200)}`;
      const mistake = (await isNotStored(path, body)) ? "rejects-with-success" : accepted;
      fail({ mistake, tried, expected: "status 400", got, diagram: "" });
    }
    expect(status, blame("rejects-with-500", "status 400")).toBeLessThan(500);
  }
  await post(app, "A good one");
  const page = await open(app, "Ana", path);
  await page.comesToShow("A good one");
  const shown = await page.conversation();
  const got = "It was answered with a 4xx, and stored all the same.";
  expect(
    shown,
    blame("reply-without-stopping", "a refused message is not stored", got),
  ).not.toContain("Refused");
}

export function checkValidation(path: string): void {
  test("refuses a message that lacks a field", () =>
    expectRefused(path, "no-validation", WITH_FIELDS_MISSING));

  test("refuses a field that is blank, or is not text", () =>
    expectRefused(path, "truthy-validation", WITH_WRONG_FIELDS));
}

export function adviseOnRefusing(): void {
  const advise = adviceFrom(async (remarks) => {
    const app = await startChat();
    const blank = await postJson(app, { user: "Cleo", message: " " });
    if (blank.status > 400 && blank.status < 500) {
      await remarks.add("status", { mistake: "refusal-not-400", expected: "status 400" });
    }
    if (ANSWERED_TWICE.test((await app.server.lastError())?.text ?? "")) {
      const got = "The server refused the message, and then tried to answer again.";
      await remarks.add("once", { mistake: "reply-after-refusal", expected: "one reply", got });
    }
    for (const field of ["message", "user"]) {
      const { status } = await postJson(app, { user: "Cleo", message: "Hi", [field]: TOO_LONG });
      if (status >= 400) continue;
      const tried = `POST /message, with a "${field}" of ${TOO_LONG.length} characters.`;
      const found = { tried, expected: "status 400", got: `status ${status}` };
      await remarks.add("length", { mistake: "no-length-limit", ...found });
    }
  });

  advise("status", "refuses a bad message with 400", "a bad message gets another status than 400");
  advise("once", "stops after it has refused a message", "the route goes on after it has refused");
  advise("length", "refuses a very long name or message", "a name or message can be of any length");
}

// What a server must refuse, by whichever way its page sends.
import type { WireEvent } from "../../../wire/events.ts";
import { type Check, fail } from "../kit.ts";
import { STRANGER, TOO_LONG } from "./altering.ts";
import { type Forger, getsThrough, OWN, startForging } from "./forging.ts";
import { carries, excerpt } from "./people.ts";

export type Bad = [field: "text" | "name", value: unknown];

export const MISSING: Bad[] = [
  ["text", undefined],
  ["name", undefined],
];
export const WRONG: Bad[] = [
  ["text", ""],
  ["text", "   "],
  ["text", {}],
  ["name", {}],
];
export const NO_COPIES = "a copy of the page's message, sent with no page, never shows";

const FIRST = "Copy number one";
const JUNK = /\[object Object\]|undefined/g;

export const describe = ({ socket, method, url, body }: WireEvent): string =>
  `${socket ? "This frame" : `${method} ${url}`}: ${body.trim() ? excerpt(body) : `"${body}"`}`;

/** The handler that ran last is the one to show, so the bad message is sent once more. */
async function accuse(forger: Forger, event: WireEvent, mistake: string, got: string) {
  const diagram = forger.app.timeline.draw();
  await forger.send(event);
  const expected = event.socket ? "the server refuses the message" : "status 400";
  fail({ mistake, tried: describe(event), expected, got, diagram });
}

/** Without `needsName`, a guest may have none. `accepted` is the mistake of a server that takes one. */
export async function expectRefused(
  check: Check,
  forger: Forger,
  all: Bad[],
  { accepted = "", needsName = false } = {},
): Promise<void> {
  const { app, ana, model } = forger;
  const length = (): Promise<number> => ana.call("lengthOf", ana.use.list, [OWN, FIRST]);
  if (!(await getsThrough(forger, FIRST))) check.notApplicable(NO_COPIES);
  const rowsForNone = await length();
  await getsThrough(forger, "Copy number two");
  const rowsForOne = (await length()) - rowsForNone;
  const junk = async (): Promise<string[]> => (await ana.conversation()).match(JUNK) ?? [];
  if (model.socket) app.crashMeans = () => "bad-frame-crash";

  for (const [turn, [field, value]] of all.entries()) {
    const mark = `Refused${turn + 1}`;
    const event = field === "text" ? forger.copy(value, mark) : forger.copy(mark, value);
    if (!event || (field === "name" && !forger.hasName)) continue;
    const mistake = accepted || (value === undefined ? "no-validation" : "truthy-validation");
    const [rows, junkBefore] = [await length(), await junk()];
    app.timeline.startHere();
    app.tried = describe(event);
    const { status = 0, text = "" } = (await forger.send(event)) ?? {};
    if (await forger.reconnect()) continue;

    // The page has heard all news by the time that it shows a later message.
    const isBroken = !(await getsThrough(forger, `Afterwards ${turn + 1}`));
    // `anyValue` tells of that, and a later value may still be accepted.
    if (status >= 500) continue;
    const answer = status ? `The server answered ${status}. ` : "";
    if (isBroken && (await ana.ownError()) && status < 400) {
      await accuse(forger, event, mistake, `${answer}Ana's page then shows no new message.`);
    }
    if (isBroken) check.notApplicable("a later message from that sender does not show");
    const newJunk = (await junk()).slice(junkBefore.length).at(-1);
    const counts = field === "text" || needsName;
    const isShown = (await length()) > rows + rowsForOne || (await ana.timesShown(mark)) > 0;
    if (newJunk || (counts && (isShown || ana.received().some(carries(mark))))) {
      const seen = isShown || newJunk ? "shows a row for the message" : "receives the message";
      const got = `${answer}Ana's page ${seen}${newJunk ? `, with "${newJunk}"` : ""}.`;
      await accuse(forger, event, status >= 400 ? "reply-without-stopping" : mistake, got);
    }
    const saysNo = /error|invalid|required|empty|must/i.test(text) && !text.includes(OWN);
    if (field === "text" && status >= 200 && status < 300 && saysNo) {
      await accuse(forger, event, "rejects-with-success", `${answer}${excerpt(text)}`);
    }
  }
}

export async function missingFields(check: Check): Promise<void> {
  await expectRefused(check, await startForging(check), MISSING);
}

export async function wrongFields(check: Check): Promise<void> {
  await expectRefused(check, await startForging(check), WRONG);
}

/** Whether the server takes such a value or not, it must not fail on it. */
export async function expectToBearAnyValue(forger: Forger): Promise<void> {
  const { app, model, copy } = forger;
  app.crashMeans = () => (model.socket ? "bad-frame-crash" : "odd-value-crash");
  const values = [undefined, null, 5, {}, ["a"], true];
  for (const event of values.flatMap((value) => [copy(value, STRANGER), copy("Odd one", value)])) {
    if (!event) continue;
    await forger.reconnect();
    app.timeline.startHere();
    app.tried = describe(event);
    const { status = 0 } = (await forger.send(event)) ?? {};
    const got = `The server answered ${status}.`;
    if (status >= 500) fail({ mistake: "rejects-with-500", expected: "status 400", got });
  }
}

export const anyValue = async (check: Check): Promise<void> =>
  expectToBearAnyValue(await startForging(check));

export async function longFields(check: Check): Promise<void> {
  check.orElse("a message can be of any length");
  const forger = await startForging(check);
  if (!(await getsThrough(forger, FIRST))) check.notApplicable(NO_COPIES);
  const event = forger.copy(TOO_LONG, STRANGER);
  if (!event) return check.notApplicable("the page's message cannot be altered");
  const { status = 200 } = (await forger.send(event)) ?? {};
  if (status >= 400 || !(await forger.ana.comesToShow(TOO_LONG.trim()))) return;
  const tried = `A message of ${TOO_LONG.length} characters.`;
  const got = "Ana's page shows the whole message.";
  fail({
    mistake: "no-length-limit",
    tried,
    expected: "the server refuses the message",
    got,
    diagram: "",
  });
}

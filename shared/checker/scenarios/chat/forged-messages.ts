// What a server must refuse, by whichever way its page sends.
import type { WireEvent } from "../../../wire/events.ts";
import { type Check, fail } from "../kit.ts";
import { STRANGER, TOO_LONG } from "./altering.ts";
import { type Forger, getsThrough, OWN, startForging } from "./forging.ts";
import { excerpt } from "./people.ts";

export type Bad = [field: "text" | "name", value: unknown];

const FIRST = "Copy number one";
const JUNK = /\[object Object\]|undefined/g;

const describe = ({ socket, method, url, body }: WireEvent): string =>
  `${socket ? "This frame" : `${method} ${url}`}: ${excerpt(body)}`;

/** The handler that ran last is the one to show, so the bad message is sent once more. */
async function accuse(forger: Forger, event: WireEvent, mistake: string, got: string) {
  const diagram = forger.app.timeline.draw();
  await forger.send(event);
  const expected = event.socket ? "the server refuses it" : "status 400";
  fail({ mistake, tried: describe(event), expected, got, diagram });
}

/** `accepted` is the mistake of a route that takes one. Without `needsName`, a guest may have none. */
export async function expectRefused(
  check: Check,
  forger: Forger,
  all: Bad[],
  { accepted = "no-validation", needsName = false } = {},
): Promise<void> {
  const { app, ana, model } = forger;
  const length = (): Promise<number> => ana.call("lengthOf", ana.use.list, [OWN, FIRST]);
  if (!(await getsThrough(forger, FIRST))) {
    check.notApplicable("the server takes messages from its own page alone");
  }
  const rowsForNone = await length();
  await getsThrough(forger, "Copy number two");
  const rowsForOne = (await length()) - rowsForNone;
  const junk = async (): Promise<string[]> => (await ana.conversation()).match(JUNK) ?? [];
  const mistake = model.socket ? "socket-skips-validation" : accepted;
  if (model.socket) app.crashMeans = () => "bad-frame-crash";

  for (const [turn, [field, value]] of all.entries()) {
    const event = field === "text" ? forger.copy(value, "Refused") : forger.copy("Refused", value);
    if (!event || (field === "name" && !forger.hasName)) continue;
    const [rows, junkBefore, refused] = [
      await length(),
      await junk(),
      await ana.timesShown("Refused"),
    ];
    app.timeline.startHere();
    app.tried = describe(event);
    const { status = 0, text = "" } = (await forger.send(event)) ?? {};
    const answer = status ? `The server answered ${status}. ` : "";
    if (status >= 500) {
      fail({ mistake: "rejects-with-500", expected: "status 400", got: answer, diagram: "" });
    }
    if (await forger.reconnect()) continue;

    // The page has heard all news by the time that it shows a later message.
    const isBroken = !(await getsThrough(forger, `Afterwards ${turn + 1}`));
    const newJunk = (await junk()).slice(junkBefore.length).at(-1);
    const isShown =
      (field === "text" || needsName) &&
      ((await length()) > rows + rowsForOne || (await ana.timesShown("Refused")) > refused);
    if (isBroken && (await ana.ownError()) && status < 400) {
      await accuse(forger, event, mistake, `${answer}Ana's page then shows no new message.`);
    }
    if (isBroken) check.notApplicable("the server takes no more messages from that sender");
    if (isShown || newJunk) {
      const got = `${answer}Ana's page shows it${newJunk ? `, with "${newJunk}"` : ""}.`;
      await accuse(forger, event, status >= 400 ? "reply-without-stopping" : mistake, got);
    }
    const saysNo = /error|invalid|required|empty|must/i.test(text) && !text.includes(OWN);
    if (field === "text" && status >= 200 && status < 300 && saysNo) {
      await accuse(forger, event, "rejects-with-success", `${answer}${excerpt(text)}`);
    }
  }
}

export async function missingFields(check: Check): Promise<void> {
  const bad: Bad[] = [
    ["text", undefined],
    ["name", undefined],
  ];
  await expectRefused(check, await startForging(check), bad);
}

export async function wrongFields(check: Check): Promise<void> {
  const bad: Bad[] = [
    ["text", ""],
    ["text", "   "],
    ["text", {}],
    ["name", {}],
  ];
  await expectRefused(check, await startForging(check), bad, { accepted: "truthy-validation" });
}

export async function longFields(check: Check): Promise<void> {
  check.orElse("a message can be of any length");
  const forger = await startForging(check);
  const event = forger.copy(TOO_LONG, STRANGER);
  if (!event) return check.notApplicable("the page's message cannot be altered");
  const { status = 200 } = (await forger.send(event)) ?? {};
  if (status >= 400 || !(await forger.ana.comesToShow(TOO_LONG.trim()))) return;
  const tried = `A message of ${TOO_LONG.length} characters.`;
  const got = "Ana's page shows all of it.";
  fail({ mistake: "no-length-limit", tried, expected: "the server refuses it", got, diagram: "" });
}

// A name and a message are text. An app may refuse one that looks like markup, but not run it.

import type { WireEvent } from "../../../wire/events.ts";
import { blame, ChatPage, type Check, expect, type Finding, fail, type PageKind } from "../kit.ts";
import { STRANGER } from "./altering.ts";
import { showsFirstMessage } from "./delivery.ts";
import { NO_COPIES } from "./forged-messages.ts";
import { getsThrough, startForging } from "./forging.ts";
import { carries, open, startChat } from "./people.ts";
import { expectAccepted, expectSender, refusalTo } from "./sending.ts";

export const MARKUP = "<img src=x onerror=g()> tulip";
/** Short enough for a chat that limits its names. */
export const MARKUP_NAME = "<img src=x>";
/** Each is found by its last word, so that must be one that no page has of its own. */
const SIGNS = [`"c" isn't 50% of Zoë's 👍 daisy`, "a < b & c &lt; <d> poppy"];

export async function expectNoElement(page: ChatPage, tried: string): Promise<void> {
  const got = `${page.name}'s page made an <img> element of it.`;
  const asText = blame("html-injection", "the page shows the HTML as plain text", got);
  expect(await page.count('img[src="x"]'), { ...asText, tried }).toBe(0);
}

/** Ana sends markup, and Ben has it in his name. Gives his page. */
async function sendMarkup(ana: ChatPage, kind: PageKind): Promise<ChatPage> {
  await ana.canSend();
  ana.app.timeline.startHere();
  await ana.send(MARKUP);
  await ana.comesToShow("tulip");
  await expectNoElement(ana, `Sent the message "${MARKUP}"`);
  // A page may draw the earlier messages with other code.
  const ben = await new ChatPage(ana.app, "Ben").open(kind, { as: MARKUP_NAME });
  if (await ben.canSend()) await ben.send("Number two");
  for (const page of [ana, ben]) {
    await page.comesToShow("Number two");
    await expectNoElement(
      page,
      `Sent the message "${MARKUP}", and one with the name "${MARKUP_NAME}"`,
    );
  }
  return ben;
}

export async function makesNoElements(check: Check): Promise<void> {
  await sendMarkup(await open(await startChat(check), "Ana", "home"), "home");
}

/** A page that cleans a text only as it sends it is open to everybody who sends without it. */
export async function makesNoElementsOfOthers(check: Check): Promise<void> {
  const forger = await startForging(check);
  forger.app.timeline.startHere();
  // A server may refuse such a name, and take such a text.
  for (const event of [forger.copy(MARKUP, STRANGER), forger.copy("By a name", MARKUP_NAME)]) {
    if (event) await forger.send(event);
    await forger.reconnect();
  }
  if (!(await getsThrough(forger, "Afterwards"))) check.notApplicable(NO_COPIES);
  await expectNoElement(
    forger.ana,
    `Sent "${MARKUP_NAME}" straight to the server, in a text and as a name.`,
  );
}

/** Which side changed a text. */
function roleIn({ app }: ChatPage, text: string): Finding["role"] {
  const forms = [text, JSON.stringify(text).slice(1, -1)];
  const whole = app.wire.events.filter((event) => forms.some((form) => carries(form)(event)));
  if (whole.some(({ direction }) => direction === "to-page")) return undefined;
  return whole.length > 0 ? "takes a message" : "made the last request";
}

/** `mark` matches a part of `text` that outlasts any harm to the rest, and so finds its line. */
async function expectAsTyped(
  page: ChatPage,
  text: string,
  mark: RegExp,
  refusal?: WireEvent,
): Promise<void> {
  const shown = await page.conversation();
  if (shown.includes(text)) return;
  const near = shown.split("\n").findLast((line) => mark.test(line));
  const answer = refusal ? ` The server answered ${refusal.status}.` : "";
  const changed = near?.includes("ZoÃ") ? "latin1-body" : "text-mangled";
  fail({
    mistake: near || refusal ? changed : null,
    tried: `Sent this message:\n${text}`,
    expected: `${page.name}'s page shows exactly the same text`,
    got: near ? `It shows this:\n${near}` : `It never shows.${answer}`,
    role: roleIn(page, text),
  });
}

export async function keepsSigns(check: Check): Promise<void> {
  const app = await startChat(check);
  const { allowances = [] } = app.subject;
  const ana = await open(app, "Ana", "home");
  // A page that takes text for HTML has been told so already.
  for (const text of allowances.includes("markup") ? SIGNS.slice(0, 1) : SIGNS) {
    app.timeline.startHere();
    app.tried = `Sent this message:\n${text}`;
    await ana.send(text);
    await app.tick();
    const page = allowances.includes("no-history") ? ana : await open(app, "Ben", "home");
    const mark = text.split(" ").at(-1) ?? "";
    if ((await page.comesToShow(mark)) || !text.includes("<")) {
      await expectAsTyped(page, text, new RegExp(mark), refusalTo(ana));
    }
  }
}

/** All of that on one page, for the lessons. They let a chat refuse none of it. */
export async function showsAsTyped(check: Check, kind: PageKind): Promise<void> {
  const ana = await showsFirstMessage(check, kind);
  await expectSender(ana, "The very first", "Cleo");
  ana.app.tried = undefined;
  const ben = await sendMarkup(ana, kind);
  for (const page of [ana, ben]) await expectAccepted(page);

  // Together they are longer than a name may be.
  const signs = SIGNS.join(" ");
  await ana.send(signs);
  await expectAccepted(ana);
  await ana.comesToShow("poppy");
  ana.app.timeline.startHere();
  await expectAsTyped(ana, signs, /poppy/);
  await expectAsTyped(ana, MARKUP, /tulip$/);
  await expectAsTyped(ana, MARKUP_NAME, /img/);
}

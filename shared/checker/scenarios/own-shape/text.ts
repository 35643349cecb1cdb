// A name and a message are text. An app may refuse one that looks like markup, but not run it.
import { open, startChat } from "../chat/people.ts";
import { refusalTo } from "../chat/sending.ts";
import { blame, ChatPage, type Check, expect, fail } from "../kit.ts";
import { getsThrough, startForging } from "./forging.ts";

const MARKUP = "<img src=x onerror=g()> one";
/** Short enough for a chat that limits its names. */
const NAME = "<img src=x>";

async function expectNoElement(page: ChatPage, tried: string): Promise<void> {
  const got = `${page.name}'s page made an <img> element of it.`;
  const asText = blame("html-injection", "that text, as text", got);
  expect(await page.count('img[src="x"]'), { ...asText, tried }).toBe(0);
}

export async function makesNoElements(check: Check): Promise<void> {
  const app = await startChat(check);
  const ana = await open(app, "Ana", "home");
  await ana.canSend();
  app.timeline.startHere();
  await ana.send(MARKUP);
  await ana.comesToShow(" one");
  await expectNoElement(ana, `Sent the message ${MARKUP}`);
  // A page may draw the earlier messages with other code.
  const ben = await new ChatPage(app, "Ben").open("home", { as: NAME });
  if (await ben.canSend()) await ben.send("Number two");
  await ana.comesToShow("Number two");
  for (const page of [ana, ben]) {
    await expectNoElement(page, `Sent the message ${MARKUP}, and one with the name ${NAME}`);
  }
}

/** A page that cleans a text only as it sends it is open to everybody who sends without it. */
export async function makesNoElementsOfOthers(check: Check): Promise<void> {
  const forger = await startForging(check);
  const event = forger.copy(MARKUP, NAME);
  forger.app.timeline.startHere();
  if (event) await forger.send(event);
  await getsThrough(forger, "Afterwards");
  await expectNoElement(forger.ana, `Sent ${MARKUP} straight to the server, with no page.`);
}

export async function keepsSigns(check: Check): Promise<void> {
  const app = await startChat(check);
  const ana = await open(app, "Ana", "home");
  const texts = [`"c" isn't 50% of Zoë's 👍 first`, "a < b & c &lt; <d> second"];
  // A page that takes text for HTML has been told so already.
  if (app.subject.allowances?.includes("markup")) texts.pop();
  for (const text of texts) {
    app.timeline.startHere();
    app.tried = `Sent ${text}`;
    await ana.send(text);
    await app.tick();
    const hasHistory = !app.subject.allowances?.includes("no-history");
    const page = hasHistory ? await open(app, "Ben", "home") : ana;
    const last = text.split(" ").at(-1) ?? "";
    await page.comesToShow(last);
    const shown = await page.conversation();
    if (shown.includes(text)) continue;
    const near = shown.split("\n").findLast((line) => line.includes(last));
    const refusal = refusalTo(ana);
    if (!near && text.includes("<")) continue;
    const got = near ?? (refusal ? `The server answered ${refusal.status}.` : "It never shows.");
    const mistake = near?.includes("ZoÃ") ? "latin1-body" : "text-mangled";
    fail({ mistake, expected: `${page.name}'s page shows just that`, got });
  }
}

// Tasks 9 to 13: the page.
import { isDeepStrictEqual as isSame } from "node:util";
import type { Check } from "../../../../shared/checker/scenarios/kit.ts";
import { DirectPage } from "./direct-page.ts";
import { inJson, need, register, startChat } from "./people.ts";

const MARKUP = "<img src=x> & co";

async function startWithPeople(check: Check) {
  const app = await startChat(check);
  const [ana, ben, cleo] = await register(app, "Ana", "Ben", "Cleo");
  return { app, ana, ben, cleo };
}

async function staysText(page: DirectPage): Promise<void> {
  const made = await page.count('img[src="x"]');
  need(made === 0, "html-injection", "that text, as text", "The page made an <img> element of it.");
}

export async function showsList(check: Check): Promise<void> {
  const { app, ana, ben, cleo } = await startWithPeople(check);
  await ana.send("ben", "One");
  await ben.send("cleo", MARKUP);
  const story = `Ana sends "One" to Ben. Ben sends "${MARKUP}" to Cleo. Ben opens the page, and signs in.`;
  app.tried = story;
  const page = await DirectPage.of(app, "Ben");
  await staysText(page);
  await page.mustShow(["One", MARKUP], "list-not-shown");
  const [first, second] = await page.items();
  const hasNames = /ana.*ben/i.test(first) && /ben.*cleo/i.test(second);
  const names = "from ana to ben, and from ben to cleo";
  need(hasNames, "accounts-not-shown", names, inJson([first, second]));

  app.tried = `${story} His line breaks, Cleo sends him "Three", and the line comes back.`;
  await page.away(() => cleo.send("ben", "Three"));
  await page.mustShow(["One", MARKUP, "Three"], "missed-while-away");

  app.tried = "Ben's page shows three messages. Then he signs out.";
  await page.press("^Sign out$");
  const left = await page.items();
  need(left.length === 0, "shown-after-sign-out", "an empty list", inJson(left));
}

export async function showsWhatArrives(check: Check): Promise<void> {
  const { app, ana, ben } = await startWithPeople(check);
  await ana.send("ben", "One");
  app.tried = `Ben's page shows "One". Ana sends him "${MARKUP}". He sends "Three" from his phone.`;
  const page = await DirectPage.of(app, "Ben");
  await ana.send("ben", MARKUP);
  await ben.send("ana", "Three");
  await app.settle();
  await staysText(page);
  await page.mustShow(["One", MARKUP, "Three"], "arrival-not-shown");
}

export async function sendsForm(check: Check): Promise<void> {
  const { app, ben } = await startWithPeople(check);
  const page = await DirectPage.of(app, "Ana");
  app.tried = 'Ana types "Ben" and "Hello", and presses Send privately.';
  await page.send("Ben", "Hello");
  const [stored, problem] = [await ben.texts(), await page.problem()];
  const got = `He has ${inJson(stored)}.${problem && ` Ana's page says: ${problem}`}`;
  need(isSame(stored, ["Hello"]), "form-not-sent", 'that Ben has "Hello", once', got);
  await page.mustShow(["Hello"], "arrival-not-shown");
  const left = await page.typed();
  need(left === "", "direct-box-not-emptied", "an empty message box", inJson(left));

  const story = 'Ana sends "Anyone?" to "Nobody", which is not registered.';
  app.tried = story;
  await page.send("Nobody", "Anyone?");
  need(await page.problem(), "refusal-not-shown", "an error above the form", "None is shown.");
  const kept = await page.typed();
  need(kept === "Anyone?", "refused-text-lost", '"Anyone?" in the message box', inJson(kept));

  app.tried = `${story} She changes the name to "Ben", and sends it again.`;
  await page.send("Ben", "Anyone?");
  const old = await page.problem();
  need(old === "", "old-error-stays", "no error", old);
}

export async function retriesWithSameKey(check: Check): Promise<void> {
  const { app, ben, cleo } = await startWithPeople(check);
  const page = await DirectPage.of(app, "Ana");
  async function sendAndLoseReply(message: string): Promise<void> {
    // Only a frame with its text shows that it is stored. A heartbeat can come at any moment.
    const lost = app.wire.fail(
      ({ lane, direction, body }) =>
        lane === "Ana" && direction === "to-page" && body.includes(message),
    );
    await page.send("Ben", message);
    lost.release();
    await page.comesBack();
  }
  async function benHas(texts: string[], mistake: string): Promise<void> {
    const stored = await ben.texts();
    need(isSame(stored, texts), mistake, `that Ben has ${inJson(texts)}`, inJson(stored));
  }
  const lost = (text: string): string =>
    `Ana sends "${text}". It is stored, and the reply is lost.`;

  app.tried = `${lost("Lunch?")} When she is connected again, she presses the button again.`;
  await sendAndLoseReply("Lunch?");
  // A page that has tried again by itself has nothing left to send.
  if (await page.typed()) await page.submit();
  await benHas(["Lunch?"], "retry-has-new-key");

  app.tried = 'Ana sends "Lunch?". Later she types the same again, and sends it.';
  await page.send("Ben", "Lunch?");
  await benHas(["Lunch?", "Lunch?"], "key-kept-too-long");

  app.tried = `${lost("At one")} She changes the text to "At two", and sends that.`;
  await sendAndLoseReply("At one");
  await page.send("Ben", "At two");
  await benHas(["Lunch?", "Lunch?", "At one", "At two"], "key-kept-too-long");

  app.tried = `${lost("Coming?")} She changes the name to "Cleo", and sends it to her too.`;
  await sendAndLoseReply("Coming?");
  await page.send("Cleo", "Coming?");
  const hers = await cleo.texts();
  need(hers.length === 1, "key-kept-too-long", 'that Cleo has "Coming?"', inJson(hers));
}

export async function showsCount(check: Check): Promise<void> {
  const { app, ana, ben } = await startWithPeople(check);
  // So a message's id is not its place in Ben's list.
  await ana.send("cleo", "Not for Ben");
  for (const text of ["One", "Two"]) await ana.send("ben", text);
  app.tried = "Ana sends two messages to Ben. Ben opens the page, and signs in.";
  const page = await DirectPage.of(app, "Ben");
  await page.mustCount(2, "unread-not-shown");
  const other = await DirectPage.of(app, "Ben", "the other tab");

  app.tried = "Ben has 2 unread messages. He writes to Ana, and she sends him a third.";
  await ben.send("ana", "An answer");
  await ana.send("ben", "Three");
  await page.mustCount(3, "unread-out-of-date");

  app.tried = "Ben has 3 unread messages, and writes one to himself.";
  await ben.send("ben", "A note");
  await page.mustCount(4, "unread-out-of-date");

  app.tried = "Ben has 4 unread messages, and two tabs. In one, he presses Mark as read.";
  await page.press("^Mark as read$");
  const [left, problem] = [await ben.unread(), await page.problem()];
  const got = `It gives ${left}.${problem && ` The page says: ${problem}`}`;
  need(left === 0, "not-marked", "that unread-direct gives 0", got);
  for (const tab of [page, other]) await tab.mustCount(0, "unread-out-of-date");

  app.tried = "Ben presses Mark as read, while a new message is still on its way to his page.";
  const slow = app.wire.hold(({ lane, direction }) => lane === "Ben" && direction === "to-page");
  await ana.send("ben", "Four");
  await page.press("^Mark as read$");
  const unseen = await ben.unread();
  need(unseen === 1, "unseen-marked", "that the new message is unread", `The count is ${unseen}.`);
  slow.release();
  await app.settle();

  app.tried = "Ben has an unread message, and signs out.";
  await ana.send("ben", "Five");
  await page.press("^Sign out$");
  await page.mustCount(0, "shown-after-sign-out");
}

// What must hold on a page, however messages get to it.
import { blame, type ChatPage, type Check, expect, fail, type PageKind } from "../kit.ts";
import {
  expectOnce,
  open,
  openCaughtUp,
  post,
  postMessage,
  startChat,
  untilAsking,
} from "./people.ts";
import { expectAccepted, expectSender, expectShown } from "./sending.ts";

export async function showOnce(check: Check, kind: PageKind): Promise<void> {
  const app = await startChat(check);
  const [ana] = await openCaughtUp(app, kind, "Ana");
  if (kind === "polling") await untilAsking(ana);
  await ana.send("Good morning");
  await expectAccepted(ana);
  await expectShown(ana, "Good morning");
  await post(app, "Hi Ana");
  await expectShown(ana, "Hi Ana");
  // Long enough for a long poll to run out, and for the next to be answered.
  const [poll] = ana.waitingRequests();
  await app.wait(31_000);
  await app.until(() => !ana.waitingRequests().includes(poll), 90_000);
  await expectShown(ana, ["Earlier on", "Good morning", "Hi Ana"]);

  await post(app, "Hi Ana", "Still there?");
  await expectShown(ana, ["Still there?", "Earlier on"], { stopped: "stops-when-quiet" });
  const times = await ana.timesShown("Hi Ana");
  const twice = blame(
    "repeat-dropped",
    "a text that is sent twice shows twice",
    `It shows ${times} time.`,
  );
  expect(times, twice).toBeGreaterThan(1);
}

export async function showHistoryAsText(check: Check): Promise<void> {
  const app = await startChat(check);
  const [user, markup] = ["<img src=x onerror=f()>", "<img src=x onerror=g()> one"];
  // A server may refuse markup. Then `showAsTyped` says so.
  await postMessage(app, { user, message: markup });
  await post(app, "And that is all");
  const ana = await open(app, "Ana", "polling");
  await ana.comesToShow("And that is all");

  app.tried = `Stored the name ${user} and the message ${markup}, and opened the page.`;
  await expectNoElement(ana);
}

async function expectNoElement(page: ChatPage): Promise<void> {
  const asText = blame(
    "html-injection",
    "that text, as text",
    "The page made an <img> element of it.",
  );
  expect(await page.count('img[src="x"]'), asText).toBe(0);
}

export async function showAsTyped(check: Check, kind: PageKind): Promise<void> {
  const app = await startChat(check);
  const ana = await open(app, "Ana", kind);
  await app.until(() => ana.sent().length > 0);
  if (await ana.ownError()) {
    // Such a page may recover with somebody else's message, and in a new chat there is nobody else.
    app.tried = "Opened the page while the chat had no message yet, and sent one from it.";
    await ana.send("Am I alone?");
    await expectOnce(ana, "Am I alone?", "first-message-lost");
  }
  await post(app, "The very first");
  app.tried = "Opened the page while the chat had no message yet.";
  const empty = "first-message-lost";
  await expectShown(ana, "The very first", {
    undelivered: empty,
    arrived: empty,
    stopped: empty,
  });
  await expectSender(ana, "The very first", "Cleo");
  app.tried = undefined;

  // The last is longer than a name may be.
  const [user, markup, signs] = [
    "<img src=x onerror=f()>",
    "<img src=x onerror=g()> one",
    `a < b & "c" isn't &lt; or 50% of Zoë's 👍 two`,
  ];
  await ana.send(markup, user);
  await expectAccepted(ana);
  await ana.send(signs);
  await expectAccepted(ana);
  await ana.comesToShow(" two");
  const shown = await ana.conversation();
  app.timeline.startHere();

  app.tried = `Sent the name ${user} and the message ${markup}`;
  await expectNoElement(ana);
  for (const text of [signs, markup, user]) {
    app.tried = `Sent ${text}`;
    const near = shown
      .split("\n")
      .filter((line) => /\b(one|two)$|img/.test(line))
      .join("\n");
    expect(
      shown,
      blame(near ? "text-mangled" : null, "the page shows just that", near || "It never shows."),
    ).toContain(text);
  }
}

/** After a restart the server has forgotten everything, and the page's cursor means nothing to it. */
export async function expectToOutliveRestart(check: Check, kind: PageKind): Promise<void> {
  const app = await startChat(check);
  await post(app, "First of all", "Second of all");
  const [ana] = await openCaughtUp(app, kind, "Ana");
  await app.restart();
  await post(app, "Back again");
  const suspects = { undelivered: "stale-cursor", arrived: "stale-cursor" };
  const finding = await check.findingFrom(() =>
    expectShown(ana, "Back again", suspects, { withinMs: 60_000 }),
  );
  if (!finding) return;
  // Every page's request fails during a restart, so that error points to no slip.
  fail((await ana.ownError()) ? finding : { ...finding, thrown: undefined, at: undefined });
}

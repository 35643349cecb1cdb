import { expect, test } from "vitest";
import { blame, orElse, start } from "../../kit/index.ts";
import { expectOnce, open, openCaughtUp, POLLING, post, postBody } from "./people.ts";
import { whyNotShown } from "./reasons.ts";

/** Each body must be refused, and nothing of it may reach the page at `path`. */
export async function expectRefused(path: string, accepted: string, bodies: unknown[]) {
  const app = await start();
  for (const body of bodies) {
    const { status } = await postBody(app, "/message", JSON.stringify(body));
    const mistake = status >= 500 ? "rejects-with-500" : accepted;
    expect(status >= 400 && status < 500, blame(mistake, "status 400")).toBe(true);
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

const WITH_FIELDS_MISSING = [{}, { user: "Refused" }, { message: "Refused" }, [], null];
export const WITH_WRONG_FIELDS = [
  { user: 5, message: {} },
  { user: "Refused", message: "   " },
  { user: " ", message: "Refused" },
  { user: "Refused", message: "" },
  { user: "Refused", message: 5 },
  { user: ["Ana"], message: "Refused" },
];

export function checkValidation(path: string): void {
  test("refuses a message that lacks a field", () =>
    expectRefused(path, "no-validation", WITH_FIELDS_MISSING));

  test("refuses a field that is blank, or is not text", () =>
    expectRefused(path, "truthy-validation", WITH_WRONG_FIELDS));
}

/** What must hold on a page, however messages get to it. */
export function checkShowing(path: string): void {
  test(`shows each message once on ${path}`, async () => {
    const app = await start();
    const [ana] = await openCaughtUp(app, path, "Ana");
    await ana.send("Good morning");
    await ana.comesToShow("Good morning");
    await post(app, "Hi Ana");
    await ana.comesToShow("Hi Ana");
    // Long enough for a long poll to run out, and for the next to be answered.
    await app.wait(31_000);
    await expectOnce(ana, ["Earlier on", "Good morning", "Hi Ana"], "message-not-shown");

    const asking = ana.waitingRequests().length > 0 ? 0 : ana.sent().length;
    await post(app, "Hi Ana", "Still there?");
    await ana.comesToShow("Still there?");
    const stopped = path === POLLING && ana.sent().length === asking;
    await expectOnce(
      ana,
      "Still there?",
      stopped ? "stops-when-quiet" : await whyNotShown(ana, "Still there?"),
    );
    const times = await ana.timesShown("Hi Ana");
    const twice = blame(
      "repeat-dropped",
      "a text that is sent twice shows twice",
      `It shows ${times} time.`,
    );
    expect(times, twice).toBeGreaterThan(1);
  });

  test(`shows names and messages as they were typed on ${path}`, async () => {
    const app = await start();
    const [ana] = await openCaughtUp(app, path, "Ana");
    const [user, markup, signs] = [
      "<img src=x onerror=f()>",
      "<img src=x onerror=g()> one",
      'a < b & "c" Zoë 👍 two',
    ];
    await ana.send(markup, user);
    await ana.send(signs);
    await ana.comesToShow(" two");
    const shown = await ana.conversation();
    app.story.startHere();

    app.tried = `Sent the name ${user} and the message ${markup}`;
    const got = "The page made an <img> element of it.";
    expect(
      await ana.count('img[src="x"]'),
      blame("html-injection", "that text, as text", got),
    ).toBe(0);
    for (const text of [signs, markup, user]) {
      app.tried = `Sent ${text}`;
      const near = shown
        .split("\n")
        .filter((line) => /\b(one|two)\b|img/.test(line))
        .join("\n");
      expect(
        shown,
        blame("text-mangled", "the page shows just that", near || "It never shows."),
      ).toContain(text);
    }
  });
}

/** Advice for a page that meets a bad network. */
export function adviseOnFaults(path: string): void {
  test("pauses before it tries again", async () => {
    orElse("the page tries again with no pause");
    const app = await start();
    const [ana] = await openCaughtUp(app, path, "Ana");
    const down = app.wire.fail(({ lane, kind }) => lane === "Ana" && kind === "request");
    app.wire.cut();
    await app.until(() => down.caught.length > 0);
    await app.until(() => down.caught.length >= 15, 200);

    app.tried = "Made the server unreachable.";
    const got = `${ana.name}'s page tried ${down.caught.length} times in a fifth of a second.`;
    expect(down.caught.length, blame("hot-retry", "a pause between tries", got)).toBeLessThan(15);
  });

  test("keeps what was typed when a send fails", async () => {
    orElse("what was typed is lost when a send fails");
    const app = await start();
    const [ana] = await openCaughtUp(app, path, "Ana");
    const down = app.wire.fail(({ lane, kind }) => lane === "Ana" && kind === "request");
    app.wire.cut();
    await app.settle();
    await ana.send("A long story");
    const kept = async () => `${await ana.typed()} ${await ana.text()}`.includes("A long story");
    if (!(await kept())) down.release();

    const got = "The message box is empty, and the message was never sent.";
    expect(
      await app.until(kept),
      blame("failed-send-loses-text", "the text is still there", got),
    ).toBe(true);
  });
}

/** After a restart the server has forgotten everything, and the page's cursor means nothing to it. */
export async function expectToOutliveRestart(path: string): Promise<void> {
  const app = await start();
  await post(app, "First of all", "Second of all");
  const [ana] = await openCaughtUp(app, path, "Ana");
  await app.restart();
  await post(app, "Back again");
  await expectOnce(ana, "Back again", "stale-cursor", { withinMs: 60_000 });
}

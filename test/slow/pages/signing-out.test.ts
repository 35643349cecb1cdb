// The tabs of one browser share a cookie. When its session ends, none of them keeps what was private.
import type { Page } from "playwright-core";
import { expect, test } from "vitest";
import { findStep } from "../../../shared/checker/steps.ts";
import { connected, openTab, press } from "../../support/by-hand.ts";
import { accessibilityProblems, openChromium } from "../../support/chromium.ts";
import { emptySchema } from "../../support/postgres.ts";
import { alert, box, isIn, isShownAs, send, signIn, signOut } from "../../support/room-pages.ts";
import { runSolution } from "../../support/running-service.ts";
import { openClub, openService, soon } from "../../support/service-pages.ts";
import { peopleAt } from "../../support/signed-in.ts";

/** Every text with "Secret" in it that the page holds, in sight or not. */
const secrets = (page: Page) =>
  page.evaluate(() => {
    const typed = [...document.querySelectorAll("input")].map(({ value }) => value);
    return [document.body.textContent, ...typed].join(" ").match(/Secret \w+?\./g) ?? [];
  });

/** Opens a tab whose socket can be taken away for good. */
async function tabWithLine(tabs, url: string) {
  const page: Page = await tabs.newPage();
  let [isCut, sockets] = [false, []];
  await page.routeWebSocket(/./, (socket) => {
    if (isCut) return socket.close();
    sockets.push(socket.connectToServer(), socket);
  });
  await page.goto(url);
  await connected(page);
  async function cut(): Promise<void> {
    isCut = true;
    for (const socket of sockets) await socket.close();
    await page.locator("#connection[data-state=offline]").waitFor();
  }
  return { page, cut };
}

test.for(["a socket", "no socket"])("a sign-out clears a tab with %s", async (line, context) => {
  const { url, open, ana, ben, room, anaSays } = await openClub(context, 15);
  await anaSays("Secret room.");
  await anaSays("@Ben Secret mention.");
  await ana.post("send-direct", { to: "Ben", message: "Secret direct.", key: "1" });
  await ben.post("send-later", { room, message: "Secret later.", seconds: 3600 });
  const { page: second } = await open();
  const { page: first, cut } = await tabWithLine(second.context(), url);
  await signIn(first, "Ben");
  await signIn(second, "Ben");
  await press(first, room);
  await box(first, "Message").fill("Secret draft.");
  await press(first, "Direct 1");
  await box(first, "Direct message").fill("Secret reply.");
  await soon(async () => new Set(await secrets(first)).size).toBe(6);
  if (line === "no socket") await cut();

  await signOut(second, "Ben");
  await alert(first, "You have signed out.");
  await soon(() => secrets(first)).toEqual([]);
  expect(await first.locator("dialog[open]").count()).toBe(0);
  expect(await first.locator("#direct-unread").textContent()).toBe("");
  await isShownAs(first, "Sign in");
  await isIn(first, "lobby");
  expect(await first.locator("#rooms").textContent()).not.toContain(room);
  expect(await accessibilityProblems(first)).toEqual([]);
});

test("a tab follows a sign-in as someone else, and says so", async (context) => {
  const { url, open, room, anaSays, ben } = await openClub(context, 11);
  await anaSays("Secret room.");
  const { page: second } = await open();
  const first = await openTab(second.context(), url);
  await signIn(first, "Ana");
  await press(first, room);
  await box(first, "Message").fill("Secret draft.");
  await soon(() => secrets(first)).toHaveLength(2);

  await signIn(second, "Ben");
  await alert(first, "You are now signed in as Ben.");
  expect(await secrets(first)).toEqual([]);
  await send(first, "Hello");
  await soon(async () => (await ben.post("history")).body.messages[0]?.authorId).toBe("ben");
});

test.for(["a socket", "no socket"])("a tab with %s says that time is up", async (line, context) => {
  const { url, open, enter } = await openService(context, 11, { SESSION_SECONDS: "5" });
  await enter("Ana");
  const { page, cut } = await tabWithLine((await open()).page.context(), url);
  await signIn(page, "Ana");
  if (line === "no socket") await cut();

  await alert(page, "Your session has ended. Sign in again.");
  await isShownAs(page, "Sign in");
});

test("a sign-out on one of step 14's ports clears a tab on the other", async (context) => {
  const env = { DATABASE_URL: (await emptySchema(context)).url, PASSWORD_COST: "1" };
  const tabs = await (await openChromium(context)).newContext();
  const [a, b] = await Promise.all([1, 2].map(() => runSolution(findStep(14), env)));
  const ana = await peopleAt(a.url).enter("Ana");
  await ana.post("send-later", { message: "Secret later.", seconds: 3600 });
  const [{ page: first, cut }, second] = [
    await tabWithLine(tabs, a.url),
    await openTab(tabs, b.url),
  ];
  await signIn(first, "Ana");
  await signIn(second, "Ana");
  await soon(() => secrets(first)).toHaveLength(1);
  await cut();

  await signOut(second, "Ana");
  await alert(first, "You have signed out.");
  expect(await secrets(first)).toEqual([]);
});

// In part two's page, a draft belongs to its room, and nothing that was typed is lost.
import type { Page } from "playwright-core";
import { expect, test, vi } from "vitest";
import { findStep } from "../../../shared/checker/steps.ts";
import { connected, openTab, press, serveByHand } from "../../support/by-hand.ts";
import { accessibilityProblems, openChromium } from "../../support/chromium.ts";
import { alert, box, isIn, join, send, signIn, signOut } from "../../support/room-pages.ts";
import { openClub, openService, soon } from "../../support/service-pages.ts";
import { PASSWORD } from "../../support/signed-in.ts";

vi.stubEnv("PORT", "0").stubEnv("HOST", "").stubEnv("PASSWORD_COST", "1");

const typed = (page: Page) => box(page, "Message").inputValue();
const notes = (page: Page) => page.locator(".draft p").allTextContents();

test("each room keeps its own draft, also through a reload and a removal", async (context) => {
  const { open, room, removeBen, guest } = await openClub(context, 11);
  const { page } = await open("/", { account: "Ben" });
  await box(page, "Message").fill("For all");
  await press(page, room);
  expect(await typed(page)).toBe("");
  await box(page, "Message").pressSequentially("<b>Secret");
  await press(page, "lobby");
  await box(page, "Message").press("Control+z");
  expect(await typed(page)).toBe("For all");
  await page.reload();
  await soon(() => typed(page)).toBe("For all");
  await press(page, room);
  await page.getByText("Here: Ben").waitFor();
  expect([await typed(page), await notes(page)]).toEqual(["<b>Secret", []]);

  await box(page, "Message").focus();
  await removeBen();
  await alert(page, "no longer a member");
  await isIn(page, "lobby");
  // Ben looks at his keys, and ends his sentence.
  await page.keyboard.type("plans\n");
  expect(await typed(page)).toBe("For all");
  expect(await notes(page)).toEqual([`Your draft in ${room}: <b>Secret`]);
  expect(await page.getByRole("button", { name: "Put back" }).count()).toBe(0);
  expect((await guest.post("history")).body.messages).toEqual([]);
  expect(await accessibilityProblems(page)).toEqual([]);
  await press(page, "Discard");
  expect(await notes(page)).toEqual([]);
});

test("after a sign-out, all that an account typed waits for it alone", async (context) => {
  const { open, room, url } = await openClub(context, 11);
  const { page, line } = await open("/", { account: "Ben" });
  const outbox = page.locator("#outbox li");
  async function comeBackAs(name: string) {
    await signIn(page, name);
    await press(page, room);
    await page.getByText(`Here: ${name}`).waitFor();
  }
  await box(page, "Message").fill("For the lobby");
  await press(page, room);
  line.rules["send-message"] = "hold";
  await send(page, "On its way");
  await box(page, "Message").fill("Secret");
  expect(await outbox.count()).toBe(1);
  await signOut(page, "Ben");
  await isIn(page, "lobby");
  await soon(async () => [await typed(page), await notes(page)]).toEqual(["", []]);
  expect(await outbox.count()).toBe(0);
  await comeBackAs("Ana");
  expect([await typed(page), await notes(page)]).toEqual(["", []]);
  await signOut(page, "Ana");
  await isIn(page, "lobby");
  await comeBackAs("Ben");
  if ((await notes(page)).length > 0) await press(page, "Put back");
  expect(await typed(page)).toBe("Secret");
  await press(page, "lobby");
  expect(await typed(page)).toBe("For the lobby");

  // The cookie changes while the tab is elsewhere, and the page cannot yet know whose it is.
  const lobby = page.url();
  page.on("dialog", (dialog) => dialog.accept());
  await page.goto("about:blank");
  await page.request.post(`${url}/call/sign-in`, { data: { name: "Ana", password: PASSWORD } });
  line.rules["who-am-i"] = "hold";
  await page.goto(lobby);
  await connected(page);
  expect([await typed(page), await notes(page)]).toEqual(["", []]);
});

test("a send that fails later is given back only in its own room", async (context) => {
  const { open, room, removeBen, ana } = await openClub(context, 11);
  const { page, line } = await open("/", { account: "Ben" });
  await press(page, room);
  line.rules["send-message"] = "hold";
  await send(page, "Secret");
  await press(page, "lobby");
  await removeBen();
  await soon(() => line.held.length).toBe(1);
  line.held[0]();
  await alert(page, "for its members only");
  const note = `Not sent in ${room}. That room is for its members only. Secret`;
  expect([await typed(page), await notes(page)]).toEqual(["", [note]]);

  await ana.post("add-member", { room, name: "Ben" });
  await join(page, room);
  await box(page, "Message").fill("Another");
  await press(page, "Put back");
  expect([await typed(page), await notes(page)]).toEqual(["Secret", ["Your other draft: Another"]]);

  // This one hangs until the page is loaded again.
  await press(page, "Send");
  expect(await page.locator("#outbox").textContent()).toBe("Secret");
  await press(page, "lobby");
  expect(await page.locator("#outbox").textContent()).toBe(`For ${room}: Secret`);
  page.on("dialog", (dialog) => dialog.accept());
  await page.reload();
  await connected(page);
  await soon(() => notes(page)).toContain(`This may not have arrived in ${room}: Secret`);
  expect(await typed(page)).toBe("");
});

test("a save keeps every room's draft, also when the restart loses the room", async (context) => {
  const { url, restart, stop } = await serveByHand(findStep(11).solution);
  context.onTestFinished(stop);
  const page = await openTab(await openChromium(context), url);
  async function makeDen() {
    await press(page, "Sign in");
    await box(page, "Account").fill("Ana");
    await box(page, "Password").fill(PASSWORD);
    await press(page, "Register");
    await press(page, "Ana");
    await box(page, "New private room").fill("den");
    await press(page, "Create");
    await isIn(page, "private-den");
    await press(page, "Close");
  }
  await box(page, "Message").fill("For all");
  await makeDen();
  await box(page, "Message").fill("Secret");
  await Promise.all([page.waitForEvent("load"), restart()]);
  await isIn(page, "lobby");
  expect([await typed(page), await notes(page)]).toEqual(["", []]);

  await makeDen();
  if ((await notes(page)).length > 0) await press(page, "Put back");
  expect([await typed(page), await notes(page)]).toEqual(["Secret", []]);
  await press(page, "lobby");
  expect(await typed(page)).toBe("For all");
});

test("every waiting message that is refused comes back", async (context) => {
  const { page, line } = await (await openService(context, 10)).open();
  await box(page, "Name").fill("Ana");
  await join(page, "silence");
  line.rules["send-message"] = "hold";
  for (const text of ["One", "Two", "Three", "Four"]) await send(page, text);
  await soon(() => line.held.length).toBe(1);
  line.rules = {};
  line.held[0]();
  await soon(() => notes(page)).toHaveLength(3);
  const reason = await page.locator("#problem").textContent();
  const refused = (...texts) => texts.map((text) => `Not sent. ${reason} ${text}`);
  expect(await notes(page)).toEqual(refused("Two", "Three", "Four"));
  expect(await typed(page)).toBe("One");

  await page.getByRole("button", { name: "Discard" }).last().dblclick();
  expect(await notes(page)).toEqual(refused("Two", "Three"));
  await page.reload();
  expect(await notes(page)).toEqual(refused("Two", "Three", "One"));
});

test("a delay stays with its own text", async (context) => {
  const { open, room, ben, guest } = await openClub(context, 13);
  const { page, line } = await open("/", { account: "Ben" });
  const delay = page.getByLabel("Send later");
  const shown = async () => [await typed(page), await delay.inputValue()];
  await box(page, "Message").fill("Tomorrow");
  await delay.selectOption("86400");
  await press(page, room);
  expect(await shown()).toEqual(["", ""]);
  await press(page, "lobby");
  await page.reload();
  await soon(shown).toEqual(["Tomorrow", "86400"]);

  line.rules["send-later"] = "hold";
  await press(page, "Send");
  await send(page, "Now");
  await box(page, "Message").fill("In an hour");
  await delay.selectOption("3600");
  await soon(() => line.held.length).toBe(1);
  line.held[0]();
  await page.locator("#waiting").getByText("Tomorrow").waitFor();
  expect(await shown()).toEqual(["In an hour", "3600"]);

  // The server gets this one, and the page never hears. Sent again, it is still one message.
  await press(page, "Send");
  await soon(() => line.held.length).toBe(2);
  const sent = JSON.parse(await page.evaluate("sessionStorage['chat-texts']"))[0];
  await ben.post("send-later", { message: sent.text, seconds: 3600, key: sent.key });
  line.rules = {};
  page.on("dialog", (dialog) => dialog.accept());
  await page.reload();
  await press(page, "Put back");
  expect(await shown()).toEqual(["In an hour", "3600"]);
  await press(page, "Send");
  await page.locator("#outbox li").waitFor({ state: "detached" });
  const textsOf = (list) => list.map(({ message }) => message);
  expect(textsOf((await ben.post("waiting-messages")).body)).toEqual(["In an hour", "Tomorrow"]);
  expect(textsOf((await guest.post("history")).body.messages)).toEqual(["Now"]);
});

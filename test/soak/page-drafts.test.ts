// In part two's page, a draft belongs to its room, and nothing that was typed is lost.
import type { Page } from "playwright-core";
import { expect, test, vi } from "vitest";
import { findStep } from "../../shared/checker/steps.ts";
import { connected, openTab, press, serveByHand } from "../workbook/support/by-hand.ts";
import { accessibilityProblems, openChromium } from "../workbook/support/chromium.ts";
import { alert, box, isIn, join, send } from "../workbook/support/room-pages.ts";
import { openClub, openService, soon } from "../workbook/support/service-pages.ts";
import { PASSWORD } from "../workbook/support/signed-in.ts";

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
  expect(await typed(page)).toBe("For all");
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

test("after a sign-out, a private draft waits for its author alone", async (context) => {
  const { open, room } = await openClub(context, 11);
  const { page } = await open("/", { account: "Ben" });
  async function signOut(name: string) {
    await press(page, name);
    await press(page, "Sign out");
    await isIn(page, "lobby");
  }
  async function comeBackAs(name: string) {
    await press(page, "Sign in");
    await box(page, "Account").fill(name);
    await box(page, "Password").fill(PASSWORD);
    await box(page, "Password").press("Enter");
    await press(page, room);
    await page.getByText(`Here: ${name}`).waitFor();
  }
  await press(page, room);
  await box(page, "Message").fill("Secret");
  await signOut("Ben");
  await soon(async () => [await typed(page), await notes(page)]).toEqual(["", []]);
  await comeBackAs("Ana");
  expect([await typed(page), await notes(page)]).toEqual(["", []]);
  await signOut("Ana");
  await comeBackAs("Ben");
  if ((await notes(page)).length > 0) await press(page, "Put back");
  expect(await typed(page)).toBe("Secret");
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
  expect([await typed(page), await notes(page)]).toEqual(["", [`Not sent in ${room}: Secret`]]);

  await ana.post("add-member", { room, name: "Ben" });
  await join(page, room);
  await box(page, "Message").fill("Another");
  await press(page, "Put back");
  expect([await typed(page), await notes(page)]).toEqual(["Secret", ["Your other draft: Another"]]);

  // This one hangs until the page is loaded again.
  await press(page, "Send");
  await press(page, "lobby");
  page.on("dialog", (dialog) => dialog.accept());
  await page.reload();
  await connected(page);
  expect(await typed(page)).toBe("");
  expect(await notes(page)).toContain(`This may not have arrived in ${room}: Secret`);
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
  await soon(async () => [await typed(page), await notes(page)]).toEqual(["For all", []]);

  await makeDen();
  if ((await notes(page)).length > 0) await press(page, "Put back");
  expect([await typed(page), await notes(page)]).toEqual(["Secret", []]);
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
  await soon(() => notes(page)).toEqual(["Not sent: Two", "Not sent: Three", "Not sent: Four"]);
  expect(await typed(page)).toBe("One");

  await page.getByRole("button", { name: "Discard" }).last().dblclick();
  expect(await notes(page)).toEqual(["Not sent: Two", "Not sent: Three"]);
});

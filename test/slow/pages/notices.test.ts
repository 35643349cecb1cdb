// Mentions, late messages and members in part two's page, and the room that they leave on a phone.
import type { Page } from "playwright-core";
import { expect, test } from "vitest";
import { press } from "../../support/by-hand.ts";
import { accessibilityProblems } from "../../support/chromium.ts";
import { box, isIn, texts } from "../../support/room-pages.ts";
import { openClub, openService, SMALL_PHONE, soon } from "../../support/service-pages.ts";

const button = (page: Page, name: string) => page.getByRole("button", { name, exact: true });
const mentions = (page: Page) => page.locator("#mentions .said").allTextContents();

/** Two clicks in one place. The page has changed by the time of the second. */
async function slowDoubleClick(page: Page, target, hasChanged: () => Promise<unknown>) {
  await target.click();
  await hasChanged();
  await page.mouse.down({ clickCount: 2 });
  await page.mouse.up({ clickCount: 2 });
}

test("a double click removes one thing, and still likes twice", async (context) => {
  const { open, anaSays, ben } = await openClub(context, 13);
  for (const text of ["@Ben 1", "@Ben 2"]) await anaSays(text);
  for (let i = 0; i < 3; i++) await ben.post("send-message", { user: "Ben", message: "Same" });
  const { page, line } = await open("/", { account: "Ben" });
  await soon(() => mentions(page)).toHaveLength(2);

  await slowDoubleClick(page, button(page, "Delete").last(), () =>
    soon(() => texts(page)).toHaveLength(2),
  );
  await slowDoubleClick(page, button(page, "Dismiss").first(), () =>
    soon(() => mentions(page)).toHaveLength(1),
  );
  await button(page, "Like").last().dblclick();
  await page.locator(".likes").getByText("2").waitFor();
  const removals = line.called.filter((method) => /delete|seen/.test(method));
  expect(removals).toEqual(["delete-message", "mention-seen"]);
});

test("Go there opens the room of a mention", async (context) => {
  const { open, anaSays, room } = await openClub(context, 13);
  await anaSays("Here, @Ben");
  const { page } = await open("/", { account: "Ben" });
  await press(page, "Go there");
  await isIn(page, room);
  await soon(() => texts(page)).toEqual(["Here, @Ben"]);
});

test("a mention goes with its message, and with the right to read it", async (context) => {
  const { open, anaSays, ana, removeBen } = await openClub(context, 13);
  const { id } = await anaSays("A slip, @Ben", "cats");
  await anaSays("Secret, @Ben");
  await anaSays("This stays, @Ben", "cats");
  const { page, line } = await open("/", { account: "Ben" });
  await soon(() => mentions(page)).toHaveLength(3);
  await ana.post("delete-message", { id });
  await soon(() => mentions(page)).toEqual(["This stays, @Ben", "Secret, @Ben"]);

  // The first try to read the list fails.
  line.rules.mentions = "unavailable";
  line.called.length = 0;
  await removeBen();
  await soon(() => line.called).toContain("mentions");
  line.rules = {};
  await soon(() => mentions(page)).toEqual(["This stays, @Ben"]);
});

test("a refused late message is shown until its author dismisses it", async (context) => {
  const { open, ben } = await openClub(context, 13);
  const { page, line } = await open("/?room=silence", { account: "Ben" });
  // The shortest choice would make this test wait for ten seconds.
  await page.evaluate(`document.querySelector('#delay [value="10"]').value = "1"`);
  await page.getByLabel("Send later").selectOption("1");
  await box(page, "Message").fill("<b>Psst</b>");
  await press(page, "Send");
  const note = page.locator(".draft p");
  await note.waitFor();
  const [{ reason }] = (await ben.post("refused-messages")).body;
  const words = `Your late message to silence was not sent. ${reason} <b>Psst</b>`;
  expect(await note.textContent()).toBe(words);
  await page.reload();
  expect(await note.textContent()).toBe(words);
  await press(page, "Dismiss");
  await note.waitFor({ state: "detached" });
  expect((await ben.post("refused-messages")).body).toEqual([]);

  // Older permissions do not name the method.
  line.rules["refused-messages"] = "forbidden";
  await ben.post("send-later", { message: "Still listed", seconds: 3600 });
  await page.reload();
  await page.locator("#waiting").getByText("Still listed").waitFor();
  await page.getByText("Here: Ben").waitFor();
  expect(await page.locator("#problem").textContent()).toBe("");
});

test("a member can leave a room, and a wrong name removes nobody", async (context) => {
  const { open, room } = await openClub(context, 11);
  const { page } = await open(`/?room=${room}`, { account: "Ben" });
  await press(page, "Ben");
  expect(await accessibilityProblems(page)).toEqual([]);
  await box(page, "Member of this room").fill("Benn");
  await press(page, "Remove");
  await page.locator("#account-note.bad").waitFor();
  await box(page, "Member of this room").fill("Ben");
  await press(page, "Remove");
  await isIn(page, "lobby");
});

test("a time that is not today's has its date", async (context) => {
  const { open, ben, anaSays } = await openClub(context, 13);
  await ben.post("send-later", { message: "Tomorrow", seconds: 26 * 3600 });
  // It is about noon there, so no midnight falls within the test.
  const offset = new Date().getUTCHours() - 12;
  const timeZone = `Etc/GMT${offset < 0 ? "" : "+"}${offset}`;
  const { page } = await open("/", { account: "Ben", locale: "en-US", timezoneId: timeZone });
  await anaSays("Today", "lobby");
  const time = page.locator("#waiting time");
  const due = new Date(await time.getAttribute("datetime"));
  const day = due.toLocaleDateString("en-US", { month: "short", day: "numeric", timeZone });
  expect(await time.textContent()).toContain(day);
  expect(await page.locator("#messages time").textContent()).toMatch(/^\d+:\d\d\sPM$/);
});

const heightOfChat = async (page: Page) => (await page.getByRole("log").boundingBox()).height;

test("step 12 leaves a guest half of a small phone for the chat", async (context) => {
  const { open, guest } = await openService(context, 12);
  for (let i = 0; i < 12; i++) {
    await guest.post("send-message", { user: "Ana", message: "Hi", room: `Room number ${i}` });
  }
  const { page } = await open("/", SMALL_PHONE);
  await button(page, "Room number 11").waitFor();
  expect(await heightOfChat(page)).toBeGreaterThan(568 / 2);
  await press(page, "Room number 11");
  await soon(() => texts(page)).toEqual(["Hi"]);
});

test("notices leave a third of a small phone, and the header fits", async (context) => {
  const { open, anaSays, ana, ben } = await openClub(context, 15);
  await ana.post("send-direct", { to: "Ben", message: "Hi", key: "1" });
  for (let i = 0; i < 4; i++) {
    await anaSays(`@Ben, ${"a long message ".repeat(20)}`, `Room number ${i}`);
    await ben.post("send-later", { message: "Later", seconds: 3600 });
  }
  const { page } = await open("/", { account: "Ben", colorScheme: "dark", ...SMALL_PHONE });
  await soon(() => mentions(page)).toHaveLength(4);
  await page.locator("#waiting").waitFor();
  await button(page, "Direct 1").waitFor();
  await page.evaluate(`document.querySelector("#account").textContent = "A far too long name"`);
  expect(await heightOfChat(page)).toBeGreaterThan(568 / 3);
  for (const part of ["html", "main", "header", "#connection", "#direct"]) {
    const overflow = await page.locator(part).evaluate((it) => it.scrollWidth - it.clientWidth);
    expect([part, overflow]).toEqual([part, 0]);
  }
  expect(await accessibilityProblems(page)).toEqual([]);
});

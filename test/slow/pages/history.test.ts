// A long history on the page: it has no gaps, and Tab leaves it where the reader put it.
import type { Page } from "playwright-core";
import { expect, type TestContext, test } from "vitest";
import { press } from "../../support/by-hand.ts";
import { texts } from "../../support/room-pages.ts";
import { openService, soon } from "../../support/service-pages.ts";

const numbers = (from: number, to: number) =>
  Array.from({ length: to - from + 1 }, (_, i) => `${from + i}`);
const likesOf = (page: Page, text: string) =>
  page.locator(`li:has(.text:text-is("${text}")) .likes`).textContent();

async function longRoom(context: TestContext, count: number) {
  const { open, guest } = await openService(context, 12);
  const ids = new Map();
  async function say(from: number, to: number) {
    for (const message of numbers(from, to)) {
      ids.set(message, (await guest.post("send-message", { user: "Ben", message })).body.id);
    }
  }
  const like = (text: string) => guest.post("react", { id: ids.get(text), reaction: "like" });
  await say(1, count);
  const { page } = await open();

  /** The server's frames that `holds` picks wait in `held`. */
  const line = { isDown: false, held: [], holds: (_frame) => false, cut: () => {} };
  await page.routeWebSocket(/./, (socket) => {
    if (line.isDown) return socket.close();
    line.cut = () => socket.close();
    socket.connectToServer().onMessage((frame) => {
      if (line.holds(JSON.parse(String(frame)))) line.held.push(() => socket.send(frame));
      else socket.send(frame);
    });
  });
  await page.reload();
  await soon(() => texts(page)).toEqual(numbers(count - 99, count));
  return { page, line, say, like };
}

test("a like on an old message, in a long absence, leaves no gap", async (context) => {
  const { page, line, say, like } = await longRoom(context, 350);
  line.isDown = true;
  line.cut();
  for (const text of ["7", "250", "251"]) await like(text);
  await say(351, 470);
  await like("8");
  line.isDown = false;
  await soon(async () => (await texts(page)).at(-1)).toBe("470");
  expect(await texts(page)).toEqual(numbers(251, 470));

  for (const first of [151, 51, 1]) {
    await page.locator("#earlier").dispatchEvent("click");
    await soon(() => texts(page)).toEqual(numbers(first, 470));
  }
  for (const text of ["7", "8", "250", "251"]) expect(await likesOf(page, text)).toBe("1");
});

test("earlier messages show a change that overtook them on the way", async (context) => {
  const { page, line, say, like } = await longRoom(context, 110);
  line.holds = (frame) => frame.result?.messages;
  await press(page, "Show earlier messages");
  await soon(() => line.held.length).toBe(1);
  await like("7");
  await say(111, 111);
  await soon(() => texts(page)).toContain("111");
  line.holds = () => false;
  line.held[0]();
  expect(await likesOf(page, "7")).toBe("1");
});

test("news from before a room was left and opened again is not its history", async (context) => {
  const { page, line, say } = await longRoom(context, 110);
  line.holds = () => true;
  await say(111, 111);
  await soon(() => line.held.length).toBeGreaterThan(0);
  const late = line.held.splice(0);
  await page.getByLabel("Room", { exact: true }).fill("cats");
  await press(page, "Join");
  await press(page, "lobby");
  for (const release of late) release();
  line.holds = (frame) => frame.command === "history";
  await press(page, "Count messages");
  await page.getByText("Messages in the history").waitFor();
  expect(await texts(page)).toEqual([]);
  line.holds = () => false;
  line.cut();
  await soon(() => texts(page)).toEqual(numbers(12, 111));
});

test("Tab passes the earlier button by, unless it is in view", async (context) => {
  const { page } = await longRoom(context, 110);
  const focused = () => page.evaluate("document.activeElement.id");
  async function pressUntil(key: string, id: string) {
    for (let i = 0; i < 12 && (await focused()) !== id; i++) await page.keyboard.press(key);
    expect(await focused()).toBe(id);
  }
  const log = page.getByRole("log");
  await log.focus();
  await pressUntil("Tab", "message");
  await pressUntil("Shift+Tab", "history");
  expect(await log.evaluate(({ scrollTop }) => scrollTop)).toBe(0);

  for (const key of ["Tab", "Home"]) await page.keyboard.press(key);
  await pressUntil("Tab", "earlier");
  await page.keyboard.press("Enter");
  await soon(() => texts(page)).toEqual(numbers(1, 110));
});

// Only a message that a page has shown is ever marked as read.
import { expect, test } from "vitest";
import { press } from "../../support/by-hand.ts";
import { openClub, soon } from "../../support/service-pages.ts";

test("Mark as read waits for the list, which has every unread message", async (context) => {
  const { open, ana, ben } = await openClub(context, 15);
  const write = (n: number) => ana.post("send-direct", { to: "Ben", message: `${n}`, key: `${n}` });
  const { page, line } = await open("/", { account: "Ben" });
  const shown = () => page.locator("#direct-list .said").allTextContents();
  for (let n = 1; n <= 105; n++) await write(n);
  line.rules["direct-messages"] = "hold";
  await page.reload();
  await soon(() => line.held).toHaveLength(1);
  await write(106);
  await press(page, "Direct 106");
  expect(await shown()).toEqual(["106"]);
  expect(await page.locator("#direct-read").isDisabled()).toBe(true);

  line.held[0]();
  await soon(shown).toEqual(Array.from({ length: 106 }, (_, i) => `${i + 1}`));
  await press(page, "Mark as read");
  await soon(async () => (await ben.post("unread-direct")).body).toBe(0);
  expect((await ben.post("direct-messages")).body).toHaveLength(100);
});

test("a mention that did not fit is shown when another is dismissed", async (context) => {
  const { open, anaSays, ben } = await openClub(context, 13);
  for (let n = 1; n <= 21; n++) await anaSays(`@Ben ${n}`);
  await soon(async () => (await ben.post("mentions")).body[0]?.message).toBe("@Ben 21");
  const { page } = await open("/", { account: "Ben" });
  const oldest = page.locator("#mentions").getByText("@Ben 1", { exact: true });
  await soon(() => page.locator("#mentions li").count()).toBe(20);
  expect(await oldest.count()).toBe(0);

  await page.getByRole("button", { name: "Dismiss" }).first().click();
  await oldest.waitFor();
});

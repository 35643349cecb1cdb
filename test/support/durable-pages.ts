// What steps 12 and 13 add to the page, as a person would try it.
import type { Page } from "playwright-core";
import { expect } from "vitest";
import { connected, press } from "./by-hand.ts";
import { connectTo } from "./running-service.ts";

export async function tryEarlierMessages(page: Page): Promise<void> {
  const button = page.getByRole("button", { name: "Show earlier messages" });
  expect(await button.isVisible()).toBe(false);
  // Each socket may send twenty at once.
  for (let i = 0; i < 5; i++) {
    const { call } = await connectTo(new URL(page.url()).origin);
    const send = () => call("send-message", { user: "Dev", message: "More" });
    await Promise.all(Array.from({ length: 20 }, send));
  }
  await page.reload();
  await button.waitFor();
  expect(await page.locator("#messages li").count()).toBe(100);
  expect(await page.getByText("No messages yet").isVisible()).toBe(false);
  await press(page, "Count messages");
  await page.getByText("Messages in the history: 100 or more").waitFor();

  await button.click();
  await button.waitFor({ state: "hidden" });
  const texts = await page.locator("#messages .text").allTextContents();
  expect([texts.length, texts[0]]).toEqual([102, "<b>Hello</b>"]);
  await page.getByLabel("Name", { exact: true }).first().fill("Ana");
}

export async function trySendingLater(ana: Page, ben: Page): Promise<void> {
  expect(await ana.getByLabel("Send later").isDisabled()).toBe(true);
  for (const [name, page] of Object.entries({ Ana: ana, Ben: ben })) {
    const data = { name, password: "a password for tests" };
    await page.request.post(new URL("/call/register", page.url()).href, { data });
    await page.reload();
    await connected(page);
  }
  const sendLater = async (label: string, text: string) => {
    await ana.getByLabel("Send later").selectOption({ label });
    await ana.getByLabel("Message", { exact: true }).fill(text);
    await press(ana, "Send");
  };
  await sendLater("In an hour", "<i>Much later</i>");
  await ana.locator("#waiting").getByText("<i>Much later</i>").waitFor();
  // The shortest choice would make this test wait for ten seconds.
  await ana.evaluate(`document.querySelector('#delay [value="10"]').value = "1"`);
  await sendLater("In 10 seconds", "<i>Lunch</i>, @Ben?");

  const notice = ben.getByText("Ana mentioned you in lobby: <i>Lunch</i>, @Ben?");
  await notice.waitFor();
  await ben.reload();
  await press(ben, "Dismiss");
  await notice.waitFor({ state: "hidden" });
  await ana.locator("#waiting").getByText("Lunch").waitFor({ state: "hidden" });
  expect(await ben.getByRole("log").getByText("Lunch").count()).toBe(1);
  expect(await ben.getByText("Much later").count()).toBe(0);

  // A notice is left on the page, for the accessibility check.
  await ana.getByLabel("Message", { exact: true }).fill("Well, @Ben?");
  await press(ana, "Send");
  await ben.getByText("Ana mentioned you").waitFor();
}

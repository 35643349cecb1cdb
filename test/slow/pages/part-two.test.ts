import type { Page } from "playwright-core";
import { expect, test } from "vitest";
import { connected, openTab, press, say } from "../../support/by-hand.ts";
import { accessibilityProblems, openChromium } from "../../support/chromium.ts";
import { tryEarlierMessages, trySendingLater } from "../../support/durable-pages.ts";
import { tryRooms, trySigningIn } from "../../support/room-pages.ts";
import { partTwo, runSolution } from "../../support/running-service.ts";
import { needsStep } from "../../support/tools.ts";

/** What each step adds to the page. Ana and Ben are guests, and Ana has said "<b>Hello</b>". */
const features: Record<number, (ana: Page, ben: Page) => Promise<void>> = {
  async 8(ana) {
    await ana.getByText("send-message: ok").waitFor();
    await press(ana, "Call me back");
    await ana.getByText("The server called this page").waitFor();
    await press(ana, "Count messages");
    await ana.getByText("Messages in the history: 2", { exact: true }).waitFor();
  },

  async 9(ana, ben) {
    await ana.clock.install();
    await ana.clock.pauseAt(Date.now() + 60_000);
    await press(ana, "Cut the line");
    await ana.getByText("Offline. Next try after").waitFor();
    await ana.getByLabel("Message", { exact: true }).fill("From the tunnel");
    await press(ana, "Send");
    await ana.getByLabel("Waiting to be sent").getByText("From the tunnel").waitFor();
    await say(ben, "Ben", "While you were away");
    await ana.clock.resume();
    for (const page of [ana, ben]) {
      await page.getByRole("log").getByText("From the tunnel").waitFor();
      const texts = await page.locator("#messages .text").allTextContents();
      expect(texts.slice(2)).toEqual(["While you were away", "From the tunnel"]);
    }
  },

  10: tryRooms,
  11: trySigningIn,
  12: tryEarlierMessages,
  13: trySendingLater,

  async 14(ana, ben) {
    const label = await ana.getByText(/^Server [0-9a-f]{4}$/).textContent();
    await ben.getByText(label).waitFor();
  },
};

test.for(partTwo())("$name works in Chromium", async (step, context) => {
  await needsStep(context, step);
  const browser = await openChromium(context);
  const { url } = await runSolution(step);
  const errors: Error[] = [];
  const open = async (path: string, options = {}) => {
    const tabs = await browser.newContext(options);
    tabs.on("weberror", (error) => errors.push(error.error()));
    const page = await openTab(tabs, url + path);
    await connected(page);
    return page;
  };
  const ana = await open("/");
  const ben = await open("/", { colorScheme: "dark", viewport: { width: 360, height: 640 } });
  const cleo = await open("/polling");

  await say(ana, "Ana", "<b>Hello</b>");
  await say(cleo, "Cleo", "Hello by polling");
  await ben.getByRole("button", { name: "Like", exact: true }).first().click();
  for (const page of [ana, ben, cleo]) {
    await page.getByText("Hello by polling").waitFor();
    await page.locator(".likes").first().getByText("1").waitFor();
    const texts = await page.locator("#messages .text").allTextContents();
    expect(texts).toEqual(["<b>Hello</b>", "Hello by polling"]);
  }

  await features[step.number]?.(ana, ben);

  await ana.getByLabel("Message", { exact: true }).fill("x".repeat(1001));
  await press(ana, "Send");
  await ana.getByRole("alert").getByText("at most 1000 characters").waitFor();
  expect(await ana.getByLabel("Message", { exact: true }).inputValue()).toHaveLength(1001);

  for (const page of [ana, ben]) expect(await accessibilityProblems(page)).toEqual([]);
  expect(await ben.evaluate("document.documentElement.scrollWidth")).toBe(360);
  expect(errors).toEqual([]);
});

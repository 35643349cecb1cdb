// Two pages of step 4's solution, one on the socket and one polling, in one conversation.
import type { Browser, Page } from "playwright-core";
import { findStep } from "../../shared/checker/steps.ts";
import { connected, say, serveByHand } from "../../test/support/by-hand.ts";
import { pageWindow, pictureOf, SCALE } from "./windows.ts";

export default async function chat(browser: Browser): Promise<Buffer> {
  const { url, stop } = await serveByHand(findStep("4").solution);
  async function open(path: string, colorScheme: "light" | "dark"): Promise<Page> {
    const viewport = { width: 500, height: 540 };
    const page = await browser.newPage({ viewport, colorScheme, deviceScaleFactor: SCALE });
    await page.goto(url + path);
    await connected(page);
    return page;
  }
  const pages = [await open("/websocket", "light"), await open("/polling", "dark")];
  const [left, right] = pages;
  await say(left, "Left", "Can you see this without reloading?");
  await say(right, "Right", "Yes! And I only use long polling.");
  await say(left, "Left", "Let's poll every 10 ms, then.");
  await say(right, "Right", "Please don't.");

  const reactions = [
    [left, 1, "Like"],
    [right, 2, "Dislike"],
    [left, 3, "Like"],
    [right, 3, "Like"],
  ] as const;
  for (const [page, row, name] of reactions) {
    await page.getByRole("listitem").nth(row).getByRole("button", { name, exact: true }).click();
  }
  for (const page of pages) {
    await page.getByRole("listitem").nth(3).locator("output").getByText("2").waitFor();
    await page.getByRole("heading").click();
  }
  const windows = await Promise.all(pages.map((page) => pageWindow(page)));
  await Promise.all([...pages.map((page) => page.close()), stop()]);
  return pictureOf(browser, ...windows);
}

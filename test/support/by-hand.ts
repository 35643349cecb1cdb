// What a learner does by hand in a browser. The tests and the README's pictures both use it.
import { join } from "node:path";
import type { BrowserContext, Page } from "playwright-core";
import { openFrontDoor } from "../../shared/workbook/serve/front-door.ts";
import { LiveServer } from "../../shared/workbook/serve/live-server.ts";

/** Serves a step's folder as `npm run step` does, without the checks. */
export async function serveByHand(folder: string) {
  const server = new LiveServer();
  const door = await openFrontDoor(server);
  function restart(): Promise<unknown> {
    const started = server.restart({ entry: join(folder, "server.ts"), root: folder }, door.port);
    door.serverChanged();
    return started;
  }
  await restart();
  const stop = async () => void (await Promise.all([server.stop(), door.close()]));
  return { url: `http://localhost:${door.port}`, restart, stop };
}

export async function openTab(
  browser: Pick<BrowserContext, "newPage">,
  url: string,
): Promise<Page> {
  const page = await browser.newPage();
  await page.goto(url);
  return page;
}

export async function connected(page: Page): Promise<void> {
  await page.locator("#connection[data-state=connected]").waitFor();
}

export async function say(page: Page, name: string, message: string): Promise<void> {
  await page.bringToFront();
  await page.getByLabel("Name").fill(name);
  await page.getByLabel("Message", { exact: true }).fill(message);
  await page.getByRole("button", { name: "Send" }).click();
  await page.getByRole("log").getByText(message).waitFor();
}

export async function press(inspector: Page, name: string): Promise<void> {
  await inspector.bringToFront();
  await inspector.getByRole("button", { name, exact: true }).click();
}

export function showsRow(inspector: Page, hasText: string | RegExp): Promise<void> {
  return inspector.locator("#rows li").filter({ hasText }).last().waitFor();
}

/** The steps of docs/inspector.md: one page speaks while the other's socket is held. */
export async function speakDuringALoad(tabs: BrowserContext, url: string) {
  const inspector = await openTab(tabs, `${url}/_wire`);
  const speaker = await openTab(tabs, `${url}/websocket`);
  await connected(speaker);
  await press(inspector, "Clear");
  await press(inspector, "Hold the next socket");
  await inspector.getByText("Will hold the next socket").waitFor();
  const late = await openTab(tabs, `${url}/websocket`);
  await inspector.getByText("Release the socket").waitFor();
  await say(speaker, "Ada", "anyone here?");
  await press(inspector, "Release the socket");
  await connected(late);
  return { inspector, speaker, late };
}

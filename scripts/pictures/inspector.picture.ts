// A message that is lost between the history and the socket, using only the inspector's switches.
import type { Browser } from "playwright-core";
import { serveByHand, speakDuringALoad } from "../../test/support/by-hand.ts";
import { fetchThenConnect } from "../../test/support/history-gap.ts";
import { scratchFolder } from "../../test/support/programs.ts";
import { pageWindow, pictureOf, SCALE } from "./windows.ts";

export default async function lostMessage(browser: Browser): Promise<Buffer> {
  const folder = scratchFolder(await fetchThenConnect(), (remove) => process.once("exit", remove));
  const { url, stop } = await serveByHand(folder);
  const viewport = { width: 1052, height: 620 };
  const tabs = await browser.newContext({ viewport, deviceScaleFactor: SCALE });
  const { inspector } = await speakDuringALoad(tabs, url);
  await inspector.getByRole("button", { name: /server to page 2: 101 open/ }).waitFor();
  await inspector.mouse.move(0, 0);
  const window = await pageWindow(inspector, "main");
  await Promise.all([tabs.close(), stop()]);
  return pictureOf(browser, window);
}

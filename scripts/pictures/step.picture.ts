// The page of step 3, for a chat that loses a message between its history and its socket.
import { rmSync } from "node:fs";
import { join } from "node:path";
import type { Browser } from "playwright-core";
import { ROOT } from "../../shared/checker/paths.ts";
import { findStep } from "../../shared/checker/steps.ts";
import { readFiles } from "../../shared/checker/subject/folder.ts";
import { fetchThenConnect } from "../../test/support/history-gap.ts";
import { Watcher } from "../bench/watcher.ts";
import { pageWindow, pictureOf } from "./windows.ts";

const TALK = [
  ["Ana", "Is the socket page on?"],
  ["Ben", "Yes, and this one polls."],
];

export default async function stepPage(browser: Browser): Promise<Buffer> {
  const [step, root] = [findStep(3), join(ROOT, ".scratch", "picture")];
  const files = { ...readFiles(step.folder), ...(await fetchThenConnect()) };
  const watcher = new Watcher(root, step, files);
  try {
    await watcher.verdict();
    const viewport = { width: 1200, height: 680 };
    const page = await browser.newPage({ viewport });
    await page.goto(watcher.address);
    for (const [index, [name, text]] of TALK.entries()) {
      const person = page.frameLocator(`.person iframe >> nth=${index}`);
      await person.getByRole("textbox", { name: /name/i }).fill(name);
      await person.getByRole("textbox", { name: /message/i }).fill(text);
      await person.getByRole("button", { name: "Send" }).click();
    }
    await page.frameLocator(".person iframe >> nth=0").getByText(TALK[1][1]).first().waitFor();
    const window = { ...(await pageWindow(page)), title: "localhost:3000/_step" };
    return await pictureOf(browser, window);
  } finally {
    await watcher.stop();
    rmSync(root, { recursive: true, force: true, maxRetries: 5 });
  }
}

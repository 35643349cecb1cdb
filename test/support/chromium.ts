import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import type { Browser } from "playwright-core";
import { afterAll, type TestContext } from "vitest";
import { needs, onPath } from "./tools.ts";

const NOTE =
  "the tests in a real browser. They need Chromium, on PATH or named in CHROMIUM, " +
  "and the packages that npm ci --include=dev installs.";

// One browser serves a test file. A hook can be added only while that file loads.
let launched: Promise<Browser> | undefined;
afterAll(async () => (await launched)?.close());

/** A real Chromium, whose tabs close when the test ends. It is never downloaded. */
export async function openChromium(context: TestContext): Promise<Browser> {
  const names = ["chromium", "chromium-browser", "google-chrome"];
  const executablePath = needs(context, process.env.CHROMIUM || onPath(...names), NOTE);
  const name = "playwright-core";
  const { chromium } = needs(context, await import(name).catch(() => undefined), NOTE);
  const args = ["--disable-background-networking", "--disable-component-update", "--disable-quic"];
  launched ??= chromium.launch({ executablePath, args });
  const browser = await launched;
  context.onTestFinished(async () => {
    for (const tabs of browser.contexts()) await tabs.close();
  });
  return browser;
}

/** What axe-core objects to on a Playwright page. */
export async function accessibilityProblems(page): Promise<string[]> {
  const axe = createRequire(import.meta.url).resolve("axe-core/axe.min.js");
  await page.evaluate(readFileSync(axe, "utf8"));
  const { violations } = await page.evaluate("axe.run()");
  return violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`));
}

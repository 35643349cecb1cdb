import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import type { TestContext } from "vitest";
import { needs, onPath } from "./tools.ts";

const NOTE =
  "the tests in a real browser. They need Chromium, on PATH or named in CHROMIUM, " +
  "and the packages that npm ci --include=dev installs.";

/** A real Chromium for one test. It is never downloaded. */
export async function openChromium(context: TestContext) {
  const names = ["chromium", "chromium-browser", "google-chrome"];
  const executablePath = needs(context, process.env.CHROMIUM || onPath(...names), NOTE);
  const name = "playwright-core";
  const { chromium } = needs(context, await import(name).catch(() => undefined), NOTE);
  const args = ["--disable-background-networking", "--disable-component-update", "--disable-quic"];
  const browser = await chromium.launch({ executablePath, args });
  context.onTestFinished(() => browser.close());
  return browser;
}

/** What axe-core objects to on a Playwright page. */
export async function accessibilityProblems(page): Promise<string[]> {
  const axe = createRequire(import.meta.url).resolve("axe-core/axe.min.js");
  await page.evaluate(readFileSync(axe, "utf8"));
  const { violations } = await page.evaluate("axe.run()");
  return violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`));
}

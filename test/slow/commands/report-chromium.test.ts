import { expect, test } from "vitest";
import { reportPage } from "../../../shared/workbook/report/page.ts";
import { accessibilityProblems, openChromium } from "../../support/chromium.ts";

const ARROW = `│${"─".repeat(70)} GET ▶│`;

test("on a phone, no diagram wraps, and the page fits", async (context) => {
  const page = await (await openChromium(context)).newPage({
    viewport: { width: 360, height: 700 },
  });
  const review = {
    number: 3,
    title: "A step",
    state: "Not yet",
    checks: [{ name: "a", status: "failed", finding: { mistake: "b", got: "c", diagram: ARROW } }],
    changes: [],
    answers: [
      {
        number: 1,
        question: "Why?",
        text: ARROW,
        missing: false,
        cases: [],
        keyPoints: [{ text: "So.", state: "not-ticked" }],
      },
    ],
  };
  await page.setContent(reportPage([review], "a day"));
  const lines = await page.evaluate(`[...document.querySelectorAll(".finding pre")].map((each) => {
    const range = new Range();
    range.selectNodeContents(each);
    return range.getClientRects().length;
  })`);
  expect(lines).toEqual([1]);
  expect(await page.evaluate("document.documentElement.scrollWidth")).toBe(360);
  expect(await accessibilityProblems(page)).toEqual([]);
});

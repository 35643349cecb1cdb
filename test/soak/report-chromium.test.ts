import { expect, test } from "vitest";
import { reportPage } from "../../shared/workbook/report/page.ts";
import { accessibilityProblems, openChromium } from "../workbook/support/chromium.ts";

const ARROW = `│${"─".repeat(70)} GET ▶│`;
const NUMBERS = ["120000", "4,500,000", "1000.5", "10000", "123456", "7654321"];
const TABLE = [NUMBERS.map(() => "requests"), NUMBERS.map(() => "-"), NUMBERS]
  .map((cells) => `| ${cells.join(" | ")} |`)
  .join("\n");

test("on a phone, no diagram wraps, no number splits, and the page fits", async (context) => {
  const page = await (await openChromium(context)).newPage({
    viewport: { width: 360, height: 700 },
  });
  const text = `\`\`\`\n${ARROW}\n\`\`\`\n\n${TABLE}`;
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
        text,
        missing: false,
        cases: [],
        keyPoints: [{ text: "So.", state: "not-ticked" }],
      },
    ],
  };
  await page.setContent(reportPage([review], "a day"));
  const lines =
    await page.evaluate(`[...document.querySelectorAll("pre, .beside td")].map((each) => {
    const range = new Range();
    range.selectNodeContents(each);
    return range.getClientRects().length;
  })`);
  expect(lines).toEqual([ARROW, ARROW, ...NUMBERS].map(() => 1));
  expect(await page.evaluate("document.documentElement.scrollWidth")).toBe(360);
  expect(await accessibilityProblems(page)).toEqual([]);
});

import { readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { JSDOM, VirtualConsole } from "jsdom";
import { expect, test } from "vitest";
import { findStep } from "../../../shared/checker/steps.ts";
import { readFiles, writeFiles } from "../../../shared/checker/subject/folder.ts";
import { reportPage } from "../../../shared/workbook/report/page.ts";
import type { Review } from "../../../shared/workbook/report/review.ts";
import { changesBetween } from "../../../shared/workbook/work/changes.ts";
import { starterOf } from "../../../shared/workbook/work/starters.ts";
import { accessibilityProblems, openChromium } from "../../support/chromium.ts";
import { scratchFolder } from "../../support/programs.ts";
import { copyWorkbook, run } from "../../support/workbook-copy.ts";

const MARKUP = [
  "<script>document.title = 'ran'</script>",
  "</pre></div><img src=x onerror=\"document.title = 'ran'\">",
  "<code><img/src=x onerror=\"document.title = 'ran'\"></code>",
  "[click](javascript:document.title='ran') <javascript:alert(1)> ![bee](bee.png)",
  '```"><img src=x>\n<style>* { display: none }</style>\n```',
  "- [x] <iframe src=x></iframe> <meta http-equiv=refresh content=0>",
  "__proto__ is 2*3*4\nand ~/a~ is C:\\*.ts &lt;\n# of pages\n7. last",
];

const PRIVATE = ["local.env", "env.txt", "env.sh", "data/messages.json", "dump.sql"];

// jsdom complains of CSS for printing that it does not know.
const documentOf = (source: string | Buffer): Document =>
  new JSDOM(source, { virtualConsole: new VirtualConsole() }).window.document;

const reviewWith = (text: string): Review => ({
  number: 1,
  part: "A part",
  title: "A step",
  state: "Not yet",
  problem: text,
  checks: [
    { name: "a", status: "failed", finding: { mistake: "b", got: text, diagram: { text } } },
  ],
  changes: changesBetween({}, { [text]: text }),
  answers: [
    {
      number: 1,
      question: "Why?",
      text,
      missing: false,
      keyPoints: [{ text: "So.", state: "not-ticked" }],
      cases: [],
    },
  ],
});

test.for(MARKUP)("a learner's %j stays text", (text) => {
  const { body } = documentOf(reportPage([reviewWith(text)], "a day"));
  const active = "script, img, iframe, style, meta, input, a:not([href='#step-1']), [onerror]";
  expect([...body.querySelectorAll(active)].map(({ outerHTML }) => outerHTML)).toEqual([]);
  expect(body.querySelector("dd").textContent).toBe(text);
  expect(body.querySelector(".beside pre").textContent).toBe(text);
});

test("an explanation reads as it was typed, and its backticks mark code", () => {
  const checks = [{ name: "a", status: "failed", why: '"__proto__" is `2 * <b>`, *not* 3' }];
  const { body } = documentOf(reportPage([{ ...reviewWith(""), checks }], "a day"));
  expect(body.querySelector(".finding p").textContent).toBe('"__proto__" is 2 * <b>, *not* 3');
});

test("a long file is cut, and says so", () => {
  const review = { ...reviewWith(""), changes: changesBetween({}, { a: "x\n".repeat(600) }) };
  expect(reportPage([review], "a day")).toContain("100 more lines not shown.");
});

test("a report names the workbook's version", () => {
  expect(reportPage([], "a day")).toMatch(/with version \d+\.\d+\.\d+ of the workbook/);
});

test("on a phone it loads nothing, runs nothing, fits, and wraps no diagram", async (context) => {
  const page = await (await openChromium(context)).newPage({
    viewport: { width: 360, height: 700 },
  });
  const reviews = [MARKUP.join("\n\n"), `│${"─".repeat(70)} GET ▶│`].map((text, i) => ({
    ...reviewWith(text),
    number: i + 1,
  }));
  const folder = scratchFolder({ "a.html": reportPage(reviews, "now") });
  const requests = [];
  page.on("request", (request) => requests.push(request.url()));
  await page.goto(pathToFileURL(join(folder, "a.html")).href);

  const lines = await page.locator("#step-2 .finding pre").evaluate((diagram) => {
    const range = new Range();
    range.selectNodeContents(diagram);
    return range.getClientRects().length;
  });
  expect([await page.title(), requests.length, lines]).toEqual(["Chat workbook report", 1, 1]);
  expect(await page.evaluate("document.documentElement.scrollWidth")).toBe(360);
  expect(await accessibilityProblems(page)).toEqual([]);
});

test("report shows each step as its files are now", async () => {
  const root = copyWorkbook();
  const folder = (number: number): string => join(root, "steps", findStep(number).name);
  rmSync(folder(1), { recursive: true });
  writeFiles(folder(6), {
    "server.ts": readFiles(findStep(6).solution)["server.ts"].replace(': "";', ': ":";'),
    "ANSWERS.md": `${starterOf(findStep(6))["ANSWERS.md"]}\nIt cannot be forgotten.`,
    ...Object.fromEntries(PRIVATE.map((name) => [name, "hunter2"])),
  });
  writeFiles(folder(5), { "ANSWERS.md": `${starterOf(findStep(5))["ANSWERS.md"]}\nSo.` });
  const { code, stdout } = await run(root, ["report"]);
  const document = documentOf(readFileSync(stdout.trim().split("\n").at(-1)));
  const texts = (selector: string): string =>
    [...document.querySelectorAll(selector)].map(({ textContent }) => textContent).join("\n");
  expect(code).toBe(0);
  expect(texts(".part")).toMatch(/^Part one.* 0 of 7 steps passed.\nPart two.* 0 of 8 steps/);
  expect(texts("#step-1")).toMatch(/Not checked[\s\S]*npm run reset 1/);
  expect(texts("#step-6 .finding code")).toContain("zero-subjects-colon");
  expect(texts("#step-6 .added")).toContain("function parseSubjects");
  expect(texts("#step-6 .beside")).toMatch(/Not answered[\s\S]*forgotten\.\s+Key points\s*\w/);
  expect(texts("#step-6 h4 code").split("\n")).toEqual(expect.arrayContaining(PRIVATE));
  expect(texts("body")).not.toContain("hunter2");
  expect(texts(".overview")).toMatch(/5\. .*\s+Answers only/);
  expect(texts(".overview")).toMatch(/7\. .*\s+Not started/);
});

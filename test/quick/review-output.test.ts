// How a review is told, from made-up results.

import { homedir } from "node:os";
import { join } from "node:path";
import fc from "fast-check";
import { marked } from "marked";
import { type DefaultTreeAdapterMap, parseFragment } from "parse5";
import { expect, test } from "vitest";
import { ROOT } from "../../shared/checker/paths.ts";
import { LIKES, LIVE, TWO_LIKES } from "../../shared/checker/review/check-names.ts";
import { exitCodeOf, type ReviewedApp } from "../../shared/workbook/review/app.ts";
import { pointsOf } from "../../shared/workbook/review/points.ts";
import { whatWorks } from "../../shared/workbook/review/praise.ts";
import { reviewAsJson } from "../../shared/workbook/show/review/json.ts";
import { reviewAsMarkdown, reviewsAsMarkdown } from "../../shared/workbook/show/review/markdown.ts";
import { prose } from "../../shared/workbook/show/review/markdown-text.ts";
import { reviewTable, showTableSummary } from "../../shared/workbook/show/review/table.ts";
import { showReview } from "../../shared/workbook/show/review/text.ts";
import { showEvidence } from "../../shared/workbook/show/verdict.ts";
import { at, failed, reviewed } from "../support/reviews.ts";

const passed = (name: string) => ({ name, status: "passed" as const, page: "a.html" });
const unjudged = (error: string) => ({ ...reviewed({}), steps: undefined, error });

test("what a user meets first comes first, and advice last", () => {
  const ids = ["timestamp-cursor", "history-gap", null, "html-injection", "text-mangled"];
  const app = reviewed({
    2: [{ ...failed("hot-retry", "a.html"), status: "advice" }, failed("never-polls", "a.html")],
    3: ids.map((id) => failed(id, "b.html")),
  });
  expect(pointsOf(app).map(({ check }) => check.finding.mistake)).toEqual([
    ...["never-polls", ...ids.toReversed(), "hot-retry"],
  ]);
});

test("a mistake is told once, with each of its lines", () => {
  const injected = (page: string, line: number) =>
    failed("html-injection", page, { at: at("view.js", line) });
  const app = reviewed({
    2: [injected("a.html", 4), failed("no-validation", "a.html")],
    3: [injected("b.html", 9), injected("c.html", 4), failed("truthy-validation", "c.html")],
  });
  const told = pointsOf(app).map(
    ({ check, pages, otherLines }) =>
      `${check.finding.mistake} ${pages} ${otherLines.map((each) => each.line)}`,
  );
  expect(told).toEqual(["html-injection a.html,b.html,c.html 9", "no-validation a.html,c.html "]);
});

test("failures with no named cause stay apart", () => {
  const checks = ["one", "two"].map((name) => ({ ...failed(null, "a.html"), name }));
  expect(pointsOf(reviewed({ 2: checks }))).toHaveLength(2);
});

test.for([
  ["its checks passed", [passed(LIKES), passed(TWO_LIKES)], 1],
  ["one did not apply", [passed(LIKES), { name: TWO_LIKES, status: "not-applicable" }], 0],
  ["one failed on another page", [passed(LIVE), { ...failed(null, "b.html"), name: LIVE }], 0],
  ["a failure gainsays it", [passed(LIKES), passed(TWO_LIKES), failed("like-counted-twice")], 0],
])("where %s, the praise is true", ([, checks, sentences]) => {
  expect(whatWorks(reviewed({ 3: checks }))).toHaveLength(sentences);
});

test("the text says what was found, then the verdicts, then each failure with its line", () => {
  const check = failed("html-injection", "b.html", {
    at: at("web/view.js", 4),
    diagram: { text: "A ─‖ B" },
  });
  const waiting = { name: "later", status: "not-run" as const, reason: "First mend that." };
  expect(showReview(reviewed({ 3: [check, waiting] }))).toMatch(
    /one\.js.*prompt\(\).*Step 3.*not yet.*First mend that.*A ─‖ B.*web\/view\.js, line 4:\s+list\.innerHTML.*makes elements.*Next +Send.*1 thing to fix/s,
  );
});

test("a line that the error shows is not shown again", () => {
  const place = at("server.js", 7, "boom();");
  const shown = (got: string) => showEvidence({ mistake: null, got, at: place }).split("line 7");
  expect(shown("It crashed.\nserver.js, line 7:\nboom();")).toHaveLength(2);
  expect(shown("It crashed.\nserver.js, line 70:\nother();")).toHaveLength(3);
});

test("JSON names a file from the app's folder, and an app with an error has no steps", () => {
  const app = reviewed({ 3: [failed("html-injection", "b.html", { at: at("web/view.js", 4) })] });
  const [judged, other] = JSON.parse(JSON.stringify([app, unjudged("No.")].map(reviewAsJson)));
  expect(judged.steps[0].checks).toEqual([
    {
      name: "avoids html-injection",
      status: "failed",
      mistake: "html-injection",
      detail: "Got: It never shows.",
      page: "b.html",
      at: { file: "web/view.js", line: 4 },
    },
  ]);
  expect(Object.keys(other)).toEqual(["path", "found", "notes", "error"]);
});

test("several apps give a table, the commonest mistakes and the highest exit code", () => {
  const lost = failed("history-gap", "b.html");
  const apps = [
    reviewed({ 2: [] }),
    reviewed({ 2: [], 3: [lost, failed("bad-frame-crash", "b.html")], 4: [lost] }),
    reviewed({ 3: [lost] }),
    unjudged("It has no page."),
  ];
  expect(reviewTable(["their chat"]).row(apps[1])).toMatch(
    /^their chat +2 +3 4 +2 +bad-frame-crash$/,
  );
  expect(showTableSummary(apps)).toMatch(
    /history-gap: 2 apps.*bad-frame-crash: 1 app\n.*It has no page.*1 of 4 apps passed/s,
  );
  expect([1, 3, 4].map((length) => exitCodeOf(apps.slice(0, length)))).toEqual([0, 1, 2]);
});

const PIECES = [
  ...[
    "`",
    "``",
    "```",
    "~~~",
    "<b>",
    "</details>",
    "<!--",
    "@ana",
    "#12",
    "GH-1",
    "|",
    "\\",
    "$x$",
  ],
  ...["*", "_", "[a](b)", "![", "&amp;", "www.a.org", "https://a.org", "a@b.org", ":smile:", "> "],
  ...["# ", "- ", "1. ", "---", "\n", "\r", "\t", "    ", " ", '"', ".", "é", "word", "curl"],
  ...["\u001b[2J", "\u009b", "\u0007", "\u202e", "\u2028"],
];
const hostile = fc
  .array(fc.constantFrom(...PIECES), { minLength: 1, maxLength: 10 })
  .map((pieces) => pieces.join(""));
const SEEDED = { seed: 1, numRuns: 200 };

function withTextEverywhere(text: string): ReviewedApp[] {
  const finding = { tried: text, expected: text, got: text, thrown: text, diagram: { text } };
  const check = failed(null, text, { ...finding, at: at(`a${text}.js`, 1, text) });
  const checks = [
    check,
    { ...failed("x", text, finding), status: "advice" as const, problem: text },
  ];
  const notRun = { name: "later", status: "not-run" as const, reason: text };
  const pages = [{ page: text, transport: "polling" as const, server: text }];
  const about = { path: text, found: { servers: [text], pages }, notes: [text] };
  return [reviewed({ 2: [...checks, notRun] }), unjudged(text)].map((app) => ({
    ...app,
    ...about,
  }));
}

type HtmlNode = DefaultTreeAdapterMap["childNode"];
const render = (markdown: string) =>
  parseFragment(marked.parse(markdown, { async: false })).childNodes;
const textOf = (node: HtmlNode): string =>
  "value" in node ? node.value : "childNodes" in node ? node.childNodes.map(textOf).join("") : "";

/** The elements and the text of a page, without what is set as code. */
function outsideCode(nodes: HtmlNode[]): string[] {
  return nodes.flatMap((node) => {
    if (node.nodeName === "code" || node.nodeName === "pre") return [];
    const inner = "childNodes" in node ? outsideCode(node.childNodes) : [];
    return node.nodeName === "#text" ? textOf(node) : [`\0${node.nodeName}`, ...inner];
  });
}

test("in Markdown, a trainee's text makes no element, mention or link", () => {
  const partsFor = (text: string) =>
    outsideCode(render(reviewsAsMarkdown(withTextEverywhere(text))));
  const elements = (parts: string[]) => parts.filter((part) => part.startsWith("\0"));
  const usual = elements(partsFor("word"));
  const property = fc.property(hostile, (text) => {
    const parts = partsFor(text);
    expect(elements(parts)).toEqual(usual);
    expect(parts.join(" ")).not.toMatch(/@|#\d|GH-1|:smile:|\$|www\./);
  });
  fc.assert(property, SEEDED);
});

test("in Markdown, a trainee's sentence reads as it was written", () => {
  const printable = hostile.filter((text) => !/[\p{C}\u2028]/u.test(text));
  const property = fc.property(printable, (text) => {
    const shown = render(`Got: ${prose(text)}`)
      .map(textOf)
      .join("");
    expect(shown.trim()).toBe(`Got: ${text.trim()}`.trim());
  });
  fc.assert(property, SEEDED);
});

test("no output holds a control character of a trainee's", () => {
  const property = fc.property(hostile, (text) => {
    const apps = withTextEverywhere(text);
    const whole = [...apps.map(showReview), showTableSummary(apps), reviewsAsMarkdown(apps)];
    const shown = [...whole, ...apps.map(reviewTable([text]).row)];
    expect(shown.join("")).not.toMatch(/[^\P{Cc}\n\t]|\p{Bidi_Control}/u);
  });
  fc.assert(property, { ...SEEDED, numRuns: 60 });
});

test("Markdown shows what was left out, what works and three failures, and folds the rest", () => {
  const ids = ["no-validation", "history-gap", "html-injection", "bad-frame-crash"];
  const checks = ids.map((id) => failed(id, "b.html", { diagram: { text: "A ─‖ B" } }));
  const app = { ...reviewed({ 3: [passed(LIVE), ...checks] }), leftOut: ["One page is left."] };
  const open = render(reviewAsMarkdown(app)).filter(({ nodeName }) => nodeName !== "details");
  const text = open.map(textOf).join("");
  expect(text).toMatch(
    /One page is left.*two people chatted.*1\. A message can.*2\. One bad frame.*3\. The server/s,
  );
  expect(text.match(/What to do next: .*\n(\d\.|$)/g)).toHaveLength(3);
  expect(text).not.toMatch(/4\. |─‖/);
});

test("usual advice is one line, and a diagram is only for a race", () => {
  const advice = (id: string) => ({ ...failed(id), status: "advice", problem: `it has ${id}` });
  const checks = [advice("no-reconnect"), advice("no-length-limit"), advice("hot-retry")];
  const plain = failed("html-injection", "b.html", { diagram: { text: "A ─▶ B" } });
  const markdown = reviewAsMarkdown(reviewed({ 3: [...checks, plain] }));
  expect(markdown).toContain(
    "- **As in most chats:** it has no-reconnect; it has no-length-limit.\n",
  );
  expect(markdown).toContain("- **It has hot-retry.**");
  expect(markdown).not.toContain("─▶");
});

test("Markdown has no path of the reviewer's computer", () => {
  const { folder } = reviewed({});
  const paths = [
    join(folder, "api", "db.js"),
    join(ROOT, "node_modules", "ws", "x.js"),
    join(homedir(), "a", "b.js"),
  ];
  const got = `Run this in ${folder}:\n${paths.join("\n")}\ntheir chat/web/c.js\nGET /their chat/`;
  const apps = [reviewed({ 3: [failed(null, "b.html", { got })] }), unjudged(got)];
  const markdown = reviewsAsMarkdown(
    apps.map((app, i) => ({ ...app, path: join(folder, `${i}`) })),
  );
  for (const path of [ROOT, homedir()]) expect(markdown).not.toContain(path);
  expect(markdown).toMatch(
    /# `0`.*in the app's folder:.*\napi.db\.js\n…\/x\.js\n…\/b\.js\nweb\/c\.js\nGET \/their chat/s,
  );
});

test.for([
  ['Sent POST /a: {"b": 1}. It failed.', 'Sent `POST /a: {"b": 1}`. It failed.'],
  ["It calls f(a, b, c) twice, and g().", "It calls `f(a, b, c)` twice, and `g()`."],
  ["See a.js. <b> is next.", "See `a.js`. `<b>` is next."],
])("in %j, a piece of code is one span", ([text, shown]) => {
  expect(prose(text)).toBe(shown);
});

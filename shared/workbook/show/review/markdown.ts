// A review to paste into a pull request. It speaks to the trainee.
import { rowsOf } from "../../../checker/verdict.ts";
import { count, listOf, paragraphs } from "../../../terminal/text.ts";
import type { ReviewedApp } from "../../review/app.ts";
import { type Point, pointsOf, whatWorks } from "../../review/points.ts";
import { TRANSPORTS, tallyOf, topicOf, whyOf } from "../../review/words.ts";
import { MOST_MISTAKES } from "../class.ts";
import { fileName, type Place, unshownPlace } from "../verdict.ts";
import { code, codeBlock, codeInCell, folded, labelled, prose } from "./markdown-text.ts";
import { COLUMNS, cellsOf, mistakesOf } from "./table.ts";

/** Further failures are folded, so that a long review does not look hopeless. */
const OPEN_FAILURES = 3;
const OPEN_PRAISE = 4;

const bullets = (lines: string[]): string => lines.map((line) => `- ${line}`).join("\n");
const capital = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);

/** The workbook's own explanation, whose backticks already mark code. */
const explained = (why: string): string => prose(why.replaceAll("`", ""));

export function reviewAsMarkdown(app: ReviewedApp): string {
  const { steps, error, folder } = app;
  if (!steps) {
    const opening = "The automatic review could not try this app. That is no verdict on your work.";
    return paragraphs("## Review", opening, labelled("Why", `${error}`), howItWasTried(app));
  }
  const points = pointsOf(app);
  const failures = points
    .filter(({ isAdvice }) => !isAdvice)
    .map((point, i) => failure(point, i + 1, folder));
  const advice = points
    .filter(({ isAdvice }) => isAdvice)
    .map((point) => adviceLine(point, folder));
  const more = failures.slice(OPEN_FAILURES);
  const notRun = steps.flatMap(({ checks }) => checks).filter((c) => c.status === "not-run").length;
  const topics = listOf(steps.map(({ step }) => topicOf(step)));
  return paragraphs(
    "## Review",
    `Thank you for your work! This review ran your app and tried its ${topics}. ` +
      `**${tallyOf(points)}.**`,
    praise(app),
    failures.length > 0 && "### To fix, the most important first",
    failures.some((text) => /\bAna\b/.test(text)) &&
      "Ana and the others are made-up users of your app.",
    ...failures.slice(0, OPEN_FAILURES),
    more.length > 0 && folded(`${more.length} more to fix, after those`, paragraphs(...more)),
    notRun > 0 && `${count(notRun, "check")} could not run yet, so a later review may find more.`,
    advice.length > 0 && folded("Advice, for when you have time", bullets(advice)),
    howItWasTried(app),
  );
}

function praise(app: ReviewedApp): string | false {
  // What a person can see is the best praise.
  const isSeen = (name: string): number => Number(/^(shows|counts|lets) /.test(name));
  const works = whatWorks(app)
    .sort((a, b) => isSeen(b) - isSeen(a))
    .map((name) => `It ${prose(name)}.`);
  const passed = (app.steps ?? []).filter((step) => step.passed).map(({ step }) => topicOf(step));
  const more = works.slice(OPEN_PRAISE);
  return (
    works.length > 0 &&
    paragraphs(
      "### What works",
      passed.length > 0 && `Your work passes for ${listOf(passed)}. Well done!`,
      bullets(works.slice(0, OPEN_PRAISE)),
      more.length > 0 && folded(`And ${more.length} more`, bullets(more)),
    )
  );
}

const placeIn = ({ file, line }: Place, folder: string): string =>
  `${code(fileName(file, folder))}, line ${line}`;

function failure(point: Point, number: number, folder: string): string {
  const { finding, step } = point.check;
  const [why, at] = [whyOf(step, finding.mistake), unshownPlace(finding)];
  return paragraphs(
    `#### ${number}. ${prose(point.headline)}`,
    point.pages.length > 0 && `**Seen on:** ${listOf(point.pages.map(code))}`,
    ...rowsOf(finding).map(([label, text]) => labelled(label, text)),
    at && `**Where:** ${placeIn(at, folder)}\n\n${codeBlock(at.text.trim())}`,
    why && `**Why:** ${explained(why)}`,
    finding.diagram && folded("What happened, step by step", codeBlock(finding.diagram)),
  );
}

function adviceLine(point: Point, folder: string): string {
  const { finding, step } = point.check;
  const [why, place] = [whyOf(step, finding.mistake), finding.at && placeIn(finding.at, folder)];
  const told = why ? explained(why) : prose(finding.got);
  return `**${prose(capital(point.headline))}.** ${told}${place ? ` (${place})` : ""}`;
}

function howItWasTried({ found, notes }: ReviewedApp): string {
  const lines = [
    ...found.servers.map((server) => `Server: ${code(server)}`),
    ...found.pages.map(
      ({ page, transport, server }) =>
        `Page: ${code(page)}, which ${TRANSPORTS[transport]} ${code(server)}`,
    ),
    ...notes.map((note) => `Note: ${prose(note)}`),
  ];
  const by = "This review was made by `chat-workbook review`, with a simulated browser.";
  return folded("How the app was tried", paragraphs(by, bullets(lines)));
}

/** A table and the commonest mistakes, and then each app's own review. */
export function reviewsAsMarkdown(apps: ReviewedApp[]): string {
  const row = (cells: string[]): string => `| ${cells.join(" | ")} |`;
  const table = [
    row(["App", ...COLUMNS]),
    row(["App", ...COLUMNS].map(() => "---")),
    ...apps.map((app) => row([codeInCell(app.path), ...cellsOf(app)])),
  ];
  const mistakes = mistakesOf(apps)
    .slice(0, MOST_MISTAKES)
    .map(({ id, advice, programs }) => {
      return `${code(id)}${advice ? " (advice)" : ""}: ${count(programs, "app")}`;
    });
  const each = apps.map((app) => `# ${code(app.path)}\n\n${reviewAsMarkdown(app)}`);
  return paragraphs(
    table.join("\n"),
    mistakes.length > 0 && `Commonest mistakes:\n\n${bullets(mistakes)}`,
    ...each,
  );
}

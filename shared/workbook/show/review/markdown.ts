// A review to paste into a pull request. It speaks to the trainee.
import { resolve, sep } from "node:path";
import { TYPED_IN } from "../../../checker/paths.ts";
import { SAME_FAULT } from "../../../checker/review/result.ts";
import { rowsOf } from "../../../checker/verdict.ts";
import { count, listOf, paragraphs } from "../../../terminal/text.ts";
import type { ReviewedApp } from "../../review/app.ts";
import { withOwnPaths } from "../../review/own-paths.ts";
import { type Point, pointsOf } from "../../review/points.ts";
import { MOST_SENTENCES, whatWorks } from "../../review/praise.ts";
import {
  nextFor,
  raceIn,
  TRANSPORTS,
  tallyOf,
  topicOf,
  usualAdviceIn,
  whyOf,
} from "../../review/words.ts";
import { MOST_MISTAKES } from "../class.ts";
import { fileName, type Place, roleOf, unshownPlace } from "../verdict.ts";
import { code, codeBlock, codeInCell, folded, labelled, prose } from "./markdown-text.ts";
import { COLUMNS, cellsOf, mistakesOf } from "./table.ts";

/** Further failures are folded, so that a long review does not look hopeless. */
const OPEN_FAILURES = 3;

const bullets = (lines: string[]): string => lines.map((line) => `- ${line}`).join("\n");
const capital = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);

/** The workbook's own explanation, whose backticks already mark code. */
const explained = (why: string): string => prose(why.replaceAll("`", ""));

export function reviewAsMarkdown(reviewed: ReviewedApp): string {
  const app = withOwnPaths(reviewed);
  const { steps, error, folder, leftOut = [] } = app;
  if (!steps) {
    const opening = "The automatic review could not try this app. That is no verdict on your work.";
    return paragraphs("## Review", opening, labelled("Why", `${error}`), howItWasTried(app));
  }
  const points = pointsOf(app);
  const failures = points
    .filter(({ isAdvice }) => !isAdvice)
    .map((point, i) => failure(point, i + 1, folder));
  const advice = points
    .filter(({ isAdvice, isUsual }) => isAdvice && !isUsual)
    .map((point) => adviceLine(point, folder));
  const usual = usualAdviceIn(points);
  if (usual.length > 0) advice.push(`**As in most chats:** ${prose(usual.join("; "))}.`);
  const more = failures.slice(OPEN_FAILURES);
  const waits = steps
    .flatMap(({ checks }) => checks)
    .some(({ status, reason }) => status === "not-run" && !reason?.startsWith(SAME_FAULT));
  const topics = listOf(steps.map(({ step }) => topicOf(step)));
  return paragraphs(
    "## Review",
    `Thank you for your work! This review ran your app and tried its ${topics}. ` +
      `**${tallyOf(points)}.**`,
    ...leftOut.map((text) => labelled("Not reviewed", text)),
    praise(app, points),
    failures.length > 0 && "### To fix, in the order that a user would meet them",
    failures.some((text) => /\b(Ana|Ben)\b/.test(text)) &&
      "Ana and the others are made-up users of your app.",
    ...failures.slice(0, OPEN_FAILURES),
    more.length > 0 && folded(`${more.length} more to fix, after those`, paragraphs(...more)),
    waits && "Some checks must wait for these fixes, so a later review may find more.",
    advice.length > 0 && folded("Advice, for when you have time", bullets(advice)),
    howItWasTried(app),
  );
}

function praise(app: ReviewedApp, points: Point[]): string | false {
  const passed = (app.steps ?? []).filter((step) => step.passed).map(({ step }) => topicOf(step));
  const isBlocked = points.some(({ check }) =>
    /^(cors-missing|wrong-port)$/.test(`${check.finding.mistake}`),
  );
  const works = whatWorks(app);
  const opening = isBlocked
    ? works.length > 0 &&
      "A browser would keep the page from its server. The review let it through, to try the rest."
    : passed.length > 0 && `Your work passes for ${listOf(passed)}: well done!`;
  const sentences = [opening || [], works].flat().slice(0, MOST_SENTENCES);
  return sentences.length > 0 && paragraphs("### What works", sentences.join(" "));
}

const placeIn = ({ file, line }: Place, folder: string): string =>
  `${code(fileName(file, folder))}, line ${line}`;

function failure(point: Point, number: number, folder: string): string {
  const { finding, step } = point.check;
  const [why, at] = [whyOf(step, finding.mistake), unshownPlace(finding)];
  const [diagram, also] = [raceIn(finding), point.otherLines.map((each) => placeIn(each, folder))];
  return paragraphs(
    `#### ${number}. ${prose(point.headline)}`,
    point.pages.length > 0 && `**Seen on:** ${listOf(point.pages.map(code))}`,
    ...rowsOf(finding).map(([label, text]) => labelled(label, text)),
    diagram && folded("What happened, step by step", codeBlock(diagram.text)),
    at && `**Where:** ${placeIn(at, folder)}${roleOf(at)}\n\n${codeBlock(at.text.trim())}`,
    also.length > 0 && `**Also at:** ${also.join("; ")}`,
    why && `**Why:** ${explained(why)}`,
    `**What to do next:** ${explained(nextFor(finding.mistake))}`,
  );
}

function adviceLine(point: Point, folder: string): string {
  const { finding, step } = point.check;
  const [why, place] = [whyOf(step, finding.mistake), finding.at && placeIn(finding.at, folder)];
  const told = why ? explained(why) : prose(finding.got);
  return `**${prose(point.headline.replace(/^(?!npm|node_)./, capital))}.** ${told}${place ? ` (${place})` : ""}`;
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

/** Each path from the folder that holds them all, which is the reviewer's own. */
function shortNames(paths: string[]): string[] {
  const parts = paths.map((path) => path.split(sep));
  const isShared = (i: number): boolean =>
    parts.every((each) => each[i] === parts[0][i] && i < each.length - 1);
  return parts.map((each) => each.slice(parts[0].findIndex((_, i) => !isShared(i))).join("/"));
}

/** A table and the commonest mistakes, and then each app's own review. */
export function reviewsAsMarkdown(apps: ReviewedApp[]): string {
  const names = shortNames(apps.map(({ path }) => resolve(TYPED_IN, path)));
  const row = (cells: string[]): string => `| ${cells.join(" | ")} |`;
  const table = [
    row(["App", ...COLUMNS]),
    row(["App", ...COLUMNS].map(() => "---")),
    ...apps.map((app, i) => row([codeInCell(names[i]), ...cellsOf(app)])),
  ];
  const mistakes = mistakesOf(apps)
    .slice(0, MOST_MISTAKES)
    .map(({ id, advice, programs }) => {
      return `${code(id)}${advice ? " (advice)" : ""}: ${count(programs, "app")}`;
    });
  const each = apps.map((app, i) => `# ${code(names[i])}\n\n${reviewAsMarkdown(app)}`);
  return paragraphs(
    table.join("\n"),
    mistakes.length > 0 && `Commonest mistakes:\n\n${bullets(mistakes)}`,
    ...each,
  );
}

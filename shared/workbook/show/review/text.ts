// One app's review, for a terminal.
import type { Step } from "../../../checker/steps.ts";
import { firstFinding, type Verdict } from "../../../checker/verdict.ts";
import {
  count,
  harmless,
  listOf,
  oneLine,
  paint,
  paragraphs,
  wrap,
} from "../../../terminal/text.ts";
import type { ReviewedApp } from "../../review/app.ts";
import { type Point, pointsOf } from "../../review/points.ts";
import {
  nextFor,
  raceIn,
  reviewCommand,
  TRANSPORTS,
  tallyOf,
  topicOf,
  usualAdviceIn,
  whyOf,
} from "../../review/words.ts";
import { placeOf, showCheckLine, showEvidence, showRow, showSummary } from "../verdict.ts";

export function showReview(app: ReviewedApp): string {
  const { steps, error, folder } = app;
  if (!steps) {
    const why = wrap(harmless(`${error}`), 2);
    return `${showFound(app)}\n\n${paint("bold", "This app could not be judged.")}\n${why}`;
  }
  const points = pointsOf(app);
  const failures = points.filter(({ isAdvice }) => !isAdvice);
  const advice = points
    .filter(({ isAdvice, isUsual }) => isAdvice && !isUsual)
    .map((each) => showAdvice(each, folder));
  const usual = points.filter(({ isUsual }) => isUsual).map(({ check }) => check.finding.mistake);
  if (usual.length > 0) {
    const text = `As in most chats: ${usualAdviceIn(points).join("; ")} [${usual.join(", ")}]`;
    advice.push(paint("yellow", "!") + wrap(text, 2).slice(1));
  }
  return paragraphs(
    showFound(app),
    steps.map(showStep).join("\n"),
    ...failures.map((point, i) => showFailure(point, i + 1, folder)),
    advice.length > 0 && [paint("bold", "Advice"), ...advice].join("\n"),
    `${tallyOf(points)}.`,
  );
}

/** One step of an app, laid out as `npm test` lays out a learner's. */
export function showStepOfApp(step: Step, verdict: Verdict, app: ReviewedApp): string {
  const first = firstFinding(verdict);
  const others = verdict.checks.filter((check) => check !== first);
  const on = (page?: string): string =>
    page ? `${paint("bold", wrap(`On ${oneLine(page)}`))}\n` : "";
  const lists = [...new Set(others.map(({ page }) => page))].map((page) => {
    const lines = others.filter((check) => check.page === page).map(showCheckLine);
    return on(page) + lines.join("\n");
  });
  const why = whyOf(step.number, first?.finding?.mistake ?? null);
  return paragraphs(
    showFound(app),
    ...lists,
    first && on(first.page) + showCheckLine(first),
    first?.finding && showEvidence(first.finding, why, app.folder),
    showSummary(step, verdict) +
      (first ? `\n${wrap(`To see every finding: ${reviewCommand(app)}`)}` : ""),
  );
}

function showFound({ path, found, notes, leftOut = [], error }: ReviewedApp): string {
  const pages = found.pages.map(({ page, transport, server }) =>
    showRow("Page", oneLine(`${page}, which ${TRANSPORTS[transport]} ${server}`)),
  );
  const servers = found.servers.map((server) => showRow("Server", oneLine(server)));
  return [
    paint("bold", wrap(`Found in ${oneLine(path)}`)),
    ...(servers.length > 0 ? servers : [showRow("Server", "none")]),
    // Pages are tried only with a server, and the middleware exercise needs none.
    ...(error && servers.length > 0 && pages.length === 0
      ? [showRow("Page", "none that could be used")]
      : pages),
    ...leftOut.map((text) => showRow("Left out", text)),
    ...notes.map((note) => showRow("Note", note)),
  ].join("\n");
}

function showStep({ step, ...verdict }: { step: number } & Verdict): string {
  const notRun = verdict.checks.filter(({ status }) => status === "not-run");
  const reasons = [...new Set(notRun.map(({ reason }) => reason))].map((reason) => {
    const amount = notRun.filter((check) => check.reason === reason).length;
    return wrap(harmless(`${count(amount, "check")} not run. ${reason ?? ""}`), 2);
  });
  // The advice is counted at the end, where each piece counts once.
  const checks = verdict.checks.filter(({ status }) => status !== "advice");
  return [
    wrap(showSummary({ number: step }, { ...verdict, checks }, topicOf(step))),
    ...reasons,
  ].join("\n");
}

function showHeadline(mark: string, text: string, { check }: Point): string {
  const id = check.finding.mistake ? ` [${check.finding.mistake}]` : "";
  return mark + wrap(oneLine(text) + id, 2).slice(1);
}

function showFailure(point: Point, number: number, folder: string): string {
  const { check, headline, pages, steps } = point;
  const where = `${steps.length > 1 ? "Steps" : "Step"} ${listOf(steps)}`;
  const on = pages.length > 0 ? `, on ${listOf(pages)}` : "";
  const why = whyOf(check.step, check.finding.mistake);
  const title = showHeadline(paint("red", "✗"), `${number}. ${headline}`, point);
  const also = point.otherLines.map((at) => placeOf(at, folder)).join("; ");
  return paragraphs(
    `${title}\n${wrap(oneLine(where + on), 2)}`,
    showEvidence({ ...check.finding, diagram: raceIn(check.finding) }, why, folder),
    [also && showRow("Also at", oneLine(also)), showRow("Next", nextFor(check.finding.mistake))]
      .filter(Boolean)
      .join("\n"),
  );
}

function showAdvice(point: Point, folder: string): string {
  const { finding, step } = point.check;
  const why = whyOf(step, finding.mistake) ?? finding.got;
  const seenOn = point.pages.length > 0 && `Seen on ${listOf(point.pages)}`;
  const place = finding.at ? `In ${placeOf(finding.at, folder)}` : seenOn;
  return [
    showHeadline(paint("yellow", "!"), point.headline, point),
    wrap(harmless(why), 4),
    place && wrap(oneLine(place), 4),
  ]
    .filter(Boolean)
    .join("\n");
}

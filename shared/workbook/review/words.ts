// Wording that the terminal's review and the Markdown one share.
import type { Finding, MistakeId } from "../../checker/finding.ts";
import {
  explanationsOf,
  mistakeOfAnyStep,
  mistakeOfApp,
} from "../../checker/mistakes/explanations.ts";
import { showPath } from "../../checker/paths.ts";
import type { Transport } from "../../checker/review/result.ts";
import { findStep } from "../../checker/steps.ts";
import { count, oneLine } from "../../terminal/text.ts";
import type { ReviewedApp } from "./app.ts";
import type { Point } from "./points.ts";

export const TRANSPORTS: Record<Transport, string> = {
  polling: "sends requests to",
  websocket: "has a WebSocket to",
  "event-stream": "has an event stream from",
};

export const topicOf = (step: number): string =>
  explanationsOf(findStep(step)).topic ?? `step ${step}`;

export const whyOf = (step: number, id: MistakeId): string | undefined =>
  mistakeOfApp(step, id)?.why;

export const nextFor = (id: MistakeId): string =>
  mistakeOfAnyStep(id, "next") ??
  "Do the same in a browser, with its console and Network tab open, and find where it first goes wrong.";

/** Only a race needs a picture: the review has held or broken something on the wire. */
export const raceIn = ({ diagram }: Finding): Finding["diagram"] =>
  diagram && /[‖✗]/.test(diagram.text) ? diagram : undefined;

export const usualAdviceIn = (points: Point[]): string[] =>
  points.filter(({ isUsual }) => isUsual).map(({ headline }) => headline);

export function reviewCommand({ folder }: ReviewedApp): string {
  const path = oneLine(showPath(folder));
  return `npm run review ${/^[\w./:-]+$/.test(path) ? path : `"${path}"`}`;
}

/** Such as "2 things to fix, and 1 piece of advice". */
export function tallyOf(points: Point[]): string {
  const advice = points.filter(({ isAdvice }) => isAdvice).length;
  const toFix = points.length - advice;
  const first = toFix > 0 ? `${count(toFix, "thing")} to fix` : "Nothing to fix";
  return advice > 0
    ? `${first}, and ${count(advice, "piece of advice", "pieces of advice")}`
    : first;
}

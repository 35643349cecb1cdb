// Wording that the terminal's review and the Markdown one share.
import { showPath } from "../../checker/paths.ts";
import type { Transport } from "../../checker/review/result.ts";
import { count, oneLine } from "../../terminal/text.ts";
import type { ReviewedApp } from "./app.ts";
import type { Point } from "./points.ts";

export const TRANSPORTS: Record<Transport, string> = {
  polling: "polls",
  websocket: "has a WebSocket to",
  "event-stream": "has an event stream from",
};

/** The steps that a review can judge. */
export const TOPICS: Record<number, string> = {
  2: "chat by polling",
  3: "live chat",
  4: "reactions",
  6: "hand-written middleware",
  7: "express.json()",
};

export const topicOf = (step: number): string => TOPICS[step] ?? `step ${step}`;

export function reviewCommand({ folder }: ReviewedApp): string {
  const path = oneLine(showPath(folder));
  return `npm run review ${/^[\w./:-]+$/.test(path) ? path : `"${path}"`}`;
}

export const listOf = (items: string[]): string => new Intl.ListFormat("en-GB").format(items);

/** Such as "2 things to fix, and 1 piece of advice". */
export function tallyOf(points: Point[]): string {
  const advice = points.filter(({ isAdvice }) => isAdvice).length;
  const toFix = points.length - advice;
  const first = toFix > 0 ? `${count(toFix, "thing")} to fix` : "Nothing to fix";
  return advice > 0
    ? `${first}, and ${count(advice, "piece of advice", "pieces of advice")}`
    : first;
}

// The points that a review makes: each fault once, in the order that a user would meet them.
import type { Finding } from "../../checker/finding.ts";
import { mistakeOfAnyStep, rankOf } from "../../checker/mistakes/explanations.ts";
import type { AppReview } from "../../checker/review/result.ts";
import type { CheckResult } from "../../checker/verdict.ts";

type Place = NonNullable<Finding["at"]>;

interface Sighting extends CheckResult {
  finding: Finding;
  step: number;
}

export interface Point {
  /** The check that tells it. */
  check: Sighting;
  isAdvice: boolean;
  /** Advice that nearly every app gets. */
  isUsual: boolean;
  headline: string;
  /** Everywhere that it was seen. */
  steps: number[];
  pages: string[];
  otherLines: Place[];
}

const USUAL_ADVICE = [
  ...["no-length-limit", "no-reconnect", "short-polling", "stale-cursor"],
  ...["failed-send-loses-text", "since-ignored"],
];
/** A fault may show in two ways. */
const SAME_AS: Record<string, string> = {
  "truthy-validation": "no-validation",
  "timestamp-as-id": "same-time-dropped",
};

export function pointsOf({ steps = [] }: AppReview): Point[] {
  const sightings = steps.flatMap(({ step, checks }) =>
    checks.flatMap(({ finding, ...check }): Sighting[] =>
      finding ? [{ ...check, finding, step }] : [],
    ),
  );
  const groups = new Map<string, Sighting[]>();
  for (const sighting of sightings.sort(worstFirst)) {
    const id = sighting.finding.mistake ?? sighting.name;
    const key = `${SAME_AS[id] ?? id} ${sighting.status}`;
    groups.set(key, [...(groups.get(key) ?? []), sighting]);
  }
  return [...groups.values()].map(pointOf);
}

/** Among equals, one that knows its line comes first, and so tells the others. */
function worstFirst(a: Sighting, b: Sighting): number {
  return (
    Number(a.status === "advice") - Number(b.status === "advice") ||
    rankOf(a.finding.mistake) - rankOf(b.finding.mistake) ||
    (a.finding.mistake === b.finding.mistake ? Number(!a.finding.at) - Number(!b.finding.at) : 0)
  );
}

function pointOf(group: Sighting[]): Point {
  const [check] = group;
  const { name, problem, finding, status } = check;
  const lines = group.flatMap((each) => each.finding.at ?? []);
  const keys = lines.map(({ file, line }) => `${file} ${line}`);
  return {
    check,
    isAdvice: status === "advice",
    isUsual: status === "advice" && USUAL_ADVICE.includes(`${finding.mistake}`),
    headline:
      problem ?? mistakeOfAnyStep(finding.mistake, "headline") ?? `This check fails: ${name}`,
    steps: [...new Set(group.map(({ step }) => step))].sort((a, b) => a - b),
    pages: [...new Set(group.flatMap(({ page }) => page ?? []))],
    otherLines: lines.filter((at, i) => at !== finding.at && keys.indexOf(keys[i]) === i),
  };
}

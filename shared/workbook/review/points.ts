// The points that a review makes: each fault once, and the worst first.
import type { Finding } from "../../checker/finding.ts";
import { headlineOf, rankOf } from "../../checker/mistakes/explanations.ts";
import type { AppReview } from "../../checker/review/result.ts";
import type { CheckResult } from "../../checker/verdict.ts";

interface Sighting extends CheckResult {
  finding: Finding;
  step: number;
  server?: string;
}

export interface Point {
  /** The check that tells it. */
  check: Sighting;
  isAdvice: boolean;
  headline: string;
  /** Everywhere that it was seen. */
  steps: number[];
  pages: string[];
}

export function pointsOf({ found, steps = [] }: AppReview): Point[] {
  const sightings = steps.flatMap(({ step, checks }) =>
    checks.flatMap(({ finding, ...check }): Sighting[] => {
      const server = found.pages.find(({ page }) => page === check.page)?.server;
      return finding ? [{ ...check, finding, step, server }] : [];
    }),
  );
  const groups: Sighting[][] = [];
  for (const sighting of sightings.sort(worstFirst)) {
    const group = groups.find(([first]) => isSameFault(first, sighting));
    if (group) group.push(sighting);
    else groups.push([sighting]);
  }
  return groups.map(pointOf);
}

/** Among equals, one that knows its line comes first, and so tells the others. */
function worstFirst(a: Sighting, b: Sighting): number {
  return (
    Number(a.status === "advice") - Number(b.status === "advice") ||
    rankOf(a.finding.mistake) - rankOf(b.finding.mistake) ||
    (a.finding.mistake === b.finding.mistake ? Number(!a.finding.at) - Number(!b.finding.at) : 0)
  );
}

function isSameFault(a: Sighting, b: Sighting): boolean {
  const [one, other] = [a.finding, b.finding];
  if (one.mistake !== other.mistake) return false;
  if (one.at && other.at) return one.at.file === other.at.file && one.at.line === other.at.line;
  return a.server === b.server && (one.mistake !== null || a.name === b.name);
}

function pointOf(group: Sighting[]): Point {
  const [check] = group;
  const { name, problem, finding, status } = check;
  return {
    check,
    isAdvice: status === "advice",
    headline: problem ?? headlineOf(finding.mistake) ?? `This check fails: ${name}`,
    steps: [...new Set(group.map(({ step }) => step))].sort((a, b) => a - b),
    pages: [...new Set(group.flatMap(({ page }) => page ?? []))],
  };
}

/** The names of the checks that passed on every page where they apply. */
export function whatWorks({ steps = [] }: AppReview): string[] {
  const checks = steps.flatMap((step) => step.checks);
  const doubted = checks.filter(({ status }) => status !== "passed" && status !== "not-applicable");
  const names = checks.filter(({ status }) => status === "passed").map(({ name }) => name);
  return [...new Set(names)].filter((name) => !doubted.some((check) => check.name === name));
}

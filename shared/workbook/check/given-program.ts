// The verdict of one step on a program that a path names, whatever the program's shape.
import { existsSync, realpathSync, statSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { Cannot } from "../../checker/cannot.ts";
import { explanationsOf } from "../../checker/mistakes/explanations.ts";
import { TYPED_IN } from "../../checker/paths.ts";
import { compile } from "../../checker/process/compile.ts";
import { allSteps, type Step } from "../../checker/steps.ts";
import { findSubject } from "../../checker/subject/given.ts";
import type { Subject } from "../../checker/subject/subject.ts";
import type { Verdict } from "../../checker/verdict.ts";
import type { ReviewedApp } from "../review/app.ts";
import { reviewCommand, topicOf } from "../review/words.ts";
import type { Checker } from "./checker.ts";

export interface Judged {
  folder: string;
  verdict: Verdict;
  /** The review that the verdict comes from, for an app of its own shape. */
  app?: ReviewedApp;
  /** What to try, where the shape may be in the way and a review gave no verdict. */
  tip?: string;
}

/** The lesson's checks get as far as these only with the lesson's page, controls and route. */
const OF_FRAMES = ["hello-only", "no-envelope"];
/** A right chat gets one of these if its routes, fields, pages or ports are not the lesson's. */
const OF_SHAPE = [
  ...["route-missing", "valid-request-refused", "valid-request-500"],
  ...["page-missing", "controls-missing", "wrong-port", "cors-missing"],
  ...["not-attached", "page-never-connects", ...OF_FRAMES],
];
/** The file with a server's usual name may be a page's script, or only a part of the server. */
const OF_ENTRY = ["crashes-on-start", "never-listens"];

/** Judges as the lesson does first, and turns to a review only where the shape is in the way. */
export async function judgeGiven(
  step: Step,
  path: string,
  checker: Pick<Checker, "check" | "review">,
): Promise<Judged> {
  const whole = resolve(TYPED_IN, path);
  const only = explanationsOf(step).feature;
  const canReview = only !== undefined && !["", "solution"].includes(path) && existsSync(whole);
  const isFolder = canReview && statSync(whole).isDirectory();
  const review = async (folder: string, servers?: string[]): Promise<ReviewedApp> => {
    return { ...(await checker.review(folder, { only, servers })), path, folder };
  };

  let subject: Subject;
  try {
    subject = findSubject(step, path);
  } catch (error) {
    if (!(error instanceof Cannot) || !isFolder || isOfAWorkbook(whole)) throw error;
    const app = await review(realpathSync.native(whole));
    const judged = stepOf(app, step);
    if (judged) return judged;
    throw new Cannot(whyNotJudged(app, step));
  }

  const asLesson = { folder: subject.folder, verdict: await checker.check(step, subject) };
  const mistake = basicMistake(asLesson.verdict) ?? "";
  const mayBeShape = OF_SHAPE.includes(mistake) || (isFolder && OF_ENTRY.includes(mistake));
  if (!canReview || !mayBeShape || isOfAWorkbook(subject.folder)) return asLesson;
  if (await importsWorkbook(subject)) return asLesson;

  const [{ entry }] = subject.servers;
  const app = await (isFolder ? review(subject.folder) : review(subject.root, [entry]));
  const isServer = app.found.servers.some((name) => join(app.folder, name) === entry);
  const judged = OF_ENTRY.includes(mistake) && isServer ? undefined : stepOf(app, step);
  // Where both fail a program, and not for its shape, the lesson's finding is the nearer one.
  const isOwnFault = OF_FRAMES.includes(mistake) || (judged && confirms(judged.verdict, mistake));
  const keepsLesson = isOwnFault && !judged?.verdict.passed;
  if (judged && !keepsLesson) return judged;
  if (keepsLesson || OF_ENTRY.includes(mistake)) return asLesson;
  const why = isFolder ? whyNotJudged(app, step) : "Give the folder that holds the whole app.";
  return {
    ...asLesson,
    tip: `If this app has a shape of its own, that verdict is not for it.\n${why}`,
  };
}

function stepOf(app: ReviewedApp, { number }: Step): Judged | undefined {
  const found = app.steps?.find(({ step }) => step === number);
  const verdict = found && { passed: found.passed, checks: found.checks };
  return verdict && { folder: app.folder, verdict, app };
}

function whyNotJudged(app: ReviewedApp, { number }: Step): string {
  const why = app.error ?? `This app does not attempt step ${number}: ${topicOf(number)}.`;
  return `${why}\nA review shows all that was found, and takes options:\n  ${reviewCommand(app)}`;
}

/** The id of a failure after which nothing else could run. */
function basicMistake({ checks }: Verdict): string | null | undefined {
  const first = checks.findIndex(({ status }) => status === "failed");
  const hasHalted = first >= 0 && checks[first + 1]?.status === "not-run";
  return hasHalted ? checks[first].finding?.mistake : undefined;
}

function isOfAWorkbook(folder: string): boolean {
  const isStep = allSteps().some(({ name }) => name === basename(folder));
  const root = isStep ? dirname(dirname(folder)) : folder;
  return existsSync(join(root, "shared", "workbook", "cli.ts"));
}

/** A program that cannot be built shows nothing of what it imports. */
const importsWorkbook = ({ servers: [{ entry }] }: Subject): Promise<boolean> =>
  compile(entry, { sharedChat: true }).then(
    ({ usesChat }) => usesChat,
    () => false,
  );

/** The program makes that mistake also when it is used in its own way. */
function confirms({ checks }: Verdict, mistake: string): boolean {
  const same = mistake.startsWith("valid-request-") ? [mistake, "own-request-refused"] : [mistake];
  return checks.some(
    ({ status, finding }) => status === "failed" && same.includes(`${finding?.mistake}`),
  );
}

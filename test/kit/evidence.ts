// Turns a check's error into a finding, with all that the kit saw on the way.
import { join } from "node:path";
import { inspect } from "node:util";
import { readText } from "../../shared/chat/text-file.ts";
import { missingApi } from "../../shared/workbook/browser/missing-apis.ts";
import type { Finding } from "../../shared/workbook/check/results.ts";
import { showPath } from "../../shared/workbook/paths.ts";
import { NO_PAGE_FILE } from "../../shared/workbook/run/missing-files.ts";
import { describeDeath } from "../../shared/workbook/run/server-process.ts";
import {
  dataStamps,
  LARGEST_CODE_BYTES,
  sizeOf,
} from "../../shared/workbook/work/program-files.ts";
import { type App, CURL } from "./app.ts";
import type { Blame } from "./blame.ts";
import { NO_VERDICT } from "./quiet.ts";
import { asCurl, showReply } from "./requests.ts";

/** Why there can be no verdict, if a process ended in a way that shows no fault of the learner's. */
export function whyUndecided({ server, browser, pages }: App): string | undefined {
  const hosts = { "The server": server.process, "The page": browser };
  for (const [who, host] of Object.entries(hosts)) {
    if (host?.death?.kind === "slow" || host?.death?.kind === "unstarted") {
      return `${describeDeath(who, host.death, 0, [])} ${NO_VERDICT}`;
    }
  }
  const kind = browser?.death?.kind;
  // A page has no way to wait in place, and cannot be at fault before it is open.
  if (kind === "frozen" || (kind && kind !== "stopped" && pages.length === 0)) {
    return `The checks' simulated browser stopped, outside your code. ${NO_VERDICT}`;
  }
  return undefined;
}

/** A page may show a text twice only because the learner's own stored messages hold it too. */
export function storedAlready(
  { run, story }: App,
  { expected = "", got = "" }: Blame,
): string | undefined {
  const text = story.focus.find((each) => `${expected}`.includes(`"${each}"`));
  if (!text || !/shows \d+ times/.test(got)) return undefined;
  const { root } = run.job.target;
  const file = Object.keys(dataStamps(root))
    .map((name) => join(root, name))
    .find((path) => sizeOf(path) < LARGEST_CODE_BYTES && readText(path).includes(text));
  if (!file) return undefined;
  return `${showPath(file)} already holds "${text}", which the checks send too, so they cannot count it. Take such messages out of that file.`;
}

/** How the server or a page ended, if one did. That outranks whatever else the check saw. */
export function crashIn(app: App): Blame | undefined {
  const crash = app.server.crash();
  if (crash) {
    const ofLoop = crash.mistake === "never-replies" && app.loopMeans;
    const ofCrash = crash.mistake.startsWith("crashes") && app.crashMeans?.(crash.got);
    const usual = app.isHarness && crash.mistake === "crashes-on-request" ? null : crash.mistake;
    return { ...crash, mistake: ofLoop || ofCrash || usual };
  }
  const { death, printedBytes } = app.browser ?? {};
  if (!death) return undefined;
  app.run.halted = "A page had to be stopped in an earlier check.";
  const places = app.pages.flatMap((page) => page.places);
  return { mistake: "page-freezes", got: describeDeath("The page", death, printedBytes, places) };
}

export async function findingOf(app: App | undefined, blame: Blame, actual = ""): Promise<Finding> {
  const { mistake, isQuoted, ...texts } = await withEvidence(app, blame, actual);
  // A wrong program can hand a check any value in place of a text.
  const shown = Object.entries(texts).map(([name, value]) => {
    const text = typeof value === "string" || value === undefined ? value : inspect(value);
    return [name, text && app ? app.server.withOwnPaths(text) : text];
  });
  return { mistake: mistake ?? null, isQuoted, ...Object.fromEntries(shown) };
}

async function withEvidence(app: App | undefined, blame: Blame, actual: string): Promise<Finding> {
  if (!app) return { ...blame, got: blame.got ?? actual };
  const direct = app.wire.events.filter((event) => event.lane === CURL && !event.socket);
  const asked = direct.findLast((event) => event.kind === "request");
  const answer = direct.find((e) => e.kind === "response" && e.exchange === asked?.exchange);
  const hasLanes = app.wire.events.some((event) => event.lane !== CURL);
  const serverError = await app.server.lastError(!hasLanes).catch(() => undefined);
  if (serverError?.mistake) return { mistake: serverError.mistake, got: serverError.text };

  const [, noFile] = serverError?.text.split(`${NO_PAGE_FILE}: `) ?? [];
  if (noFile) return { mistake: "page-file-missing", got: noFile };

  const pageErrors = await Promise.all(app.pages.map((page) => page.firstError().catch(() => "")));

  return {
    tried: app.tried ?? (asked && !hasLanes ? asCurl(asked) : undefined),
    thrown: serverError?.text ?? pageErrors.find(Boolean),
    diagram: hasLanes ? app.story.draw() : undefined,
    ...blame,
    got: blame.got ?? (answer && !app.pages.length ? showReply(answer) : actual),
  };
}

/** A browser API that one of the pages needed, and that the checks cannot supply. */
export async function missingApiIn(app: App): Promise<string | undefined> {
  const diaries = await Promise.all(app.pages.map((page) => page.diary().catch(() => undefined)));
  const errors = diaries.flatMap((diary) => diary?.errors ?? []);
  return errors.map(({ message }) => missingApi(message)).find(Boolean);
}

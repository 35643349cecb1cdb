// Turns a check's error into a finding, with all that was seen on the way.

import { join } from "node:path";
import { inspect } from "node:util";
import { readText } from "../../chat/text-file.ts";
import { isLackOf } from "../browser/cdn.ts";
import { Cannot } from "../cannot.ts";
import type { Blame, Failure, Finding } from "../finding.ts";
import { LARGEST_CODE_BYTES } from "../limits.ts";
import { showPath } from "../paths.ts";
import { describeExit } from "../server/server-process.ts";
import { NO_PAGE_FILE } from "../subject/missing-files.ts";
import { dataStamps, sizeOf } from "../subject/program-files.ts";
import { type App, CURL } from "./app.ts";
import { lineOf } from "./blamed-line.ts";
import { NO_VERDICT } from "./quiet.ts";
import { asCurl, showReply } from "./requests.ts";

/** Why there can be no verdict, if a process ended in a way that shows no fault of the learner's. */
export function whyUndecided({ servers, browser, pages }: App): string | undefined {
  for (const host of [...servers.map(({ process }) => process), browser]) {
    const who = host === browser ? "The page" : "The server";
    if (host?.exit?.kind === "slow" || host?.exit?.kind === "unstarted") {
      return `${describeExit(who, host.exit, 0, [])} ${NO_VERDICT}`;
    }
  }
  const kind = browser?.exit?.kind;
  // A page has no way to wait in place, and cannot be at fault before it is open.
  if (kind === "frozen" || (kind && kind !== "stopped" && pages.length === 0)) {
    return `The checks' simulated browser stopped, outside your code. ${NO_VERDICT}`;
  }
  return undefined;
}

/** A page may show a text twice only because the learner's own stored messages hold it too. */
export function storedAlready(
  { subject, timeline }: App,
  { expected = "", got = "" }: Blame,
): string | undefined {
  const text = timeline.focus.find((each) => `${expected}`.includes(`"${each}"`));
  if (!text || !/shows \d+ times/.test(got)) return undefined;
  const { root } = subject;
  const file = Object.keys(dataStamps(root))
    .map((name) => join(root, name))
    .find((path) => sizeOf(path) < LARGEST_CODE_BYTES && readText(path).includes(text));
  if (!file) return undefined;
  return `${showPath(file)} already holds "${text}", which the checks send too, so they cannot count it. Remove such messages from that file.`;
}

/** How the server or a page ended, if one did. That outranks whatever else the check saw. */
export function crashIn(app: App): Blame | undefined {
  const crash = app.servers.map((server) => server.crash()).find(Boolean);
  if (crash) {
    const ofLoop = crash.mistake === "never-replies" && app.loopMeans;
    const ofCrash = crash.mistake.startsWith("crashes") && app.crashMeans?.(crash.got);
    const usual = app.isHarness && crash.mistake === "crashes-on-request" ? null : crash.mistake;
    return { ...crash, mistake: ofLoop || ofCrash || usual };
  }
  const { exit, printedBytes = 0 } = app.browser ?? {};
  if (!exit) return undefined;
  app.run.halted = "A page had to be stopped in an earlier check.";
  const places = app.pages.flatMap((page) => page.places);
  return { mistake: "page-freezes", got: describeExit("The page", exit, printedBytes, places) };
}

export async function findingOf(app: App | undefined, failure: Failure): Promise<Finding> {
  // A wrong program can hand a check any value in place of a text.
  const asText = (value: unknown): string => {
    const text = typeof value === "string" ? value : inspect(value);
    return app ? app.server.withOwnPaths(text) : text;
  };
  const actual = failure.actual === undefined ? "" : asText(failure.actual);
  const { mistake, isQuoted, got, at, diagram, ...texts } = await withEvidence(
    app,
    failure.blame,
    actual,
  );
  const shown = Object.entries(texts).map(([name, text]) => [
    name,
    text === undefined ? text : asText(text),
  ]);
  const finding = {
    mistake: mistake ?? null,
    isQuoted,
    ...Object.fromEntries(shown),
    got: asText(got),
    diagram: JSON.parse(JSON.stringify(diagram ?? ""), (_, part) =>
      typeof part === "string" ? asText(part) : part,
    ),
  };
  // A finding that was kept is thrown again in a later app, whose lines say nothing of it.
  const isSettled = "at" in failure.blame || !app;
  return { ...finding, at: isSettled ? at : await lineOf(app, finding) };
}

async function withEvidence(app: App | undefined, blame: Blame, actual: string): Promise<Finding> {
  if (!app) return { ...blame, got: blame.got ?? actual };
  const direct = app.wire.events.filter((event) => event.lane === CURL && !event.socket);
  // A check may read what was stored before it judges the status of the request that it tried.
  const [method] =
    (/^(a )?status/.test(`${blame.expected}`) && /^POST\b/.exec(`${app.tried}`)) || [];
  const asked = direct.findLast((e) => e.kind === "request" && e.method === (method ?? e.method));
  const answer = direct.find((e) => e.kind === "response" && e.exchange === asked?.exchange);
  const hasLanes = app.wire.events.some((event) => event.lane !== CURL);
  const serverError = await app.server.lastError(!hasLanes).catch(() => undefined);
  if (serverError?.mistake) return { mistake: serverError.mistake, got: serverError.text };

  const [, noFile] = serverError?.text.split(`${NO_PAGE_FILE}: `) ?? [];
  if (noFile) return { mistake: "page-file-missing", got: noFile };

  const late = await lateStatusIn(app, blame);
  const pageErrors = await Promise.all(app.pages.map((page) => page.firstError().catch(() => "")));

  return {
    tried: app.tried ?? (asked && !hasLanes ? asCurl(app, asked) : undefined),
    thrown: serverError?.text ?? pageErrors.find(Boolean),
    diagram: hasLanes ? app.timeline.draw() : undefined,
    ...blame,
    ...late,
    got: blame.got ?? (answer && !app.pages.length ? showReply(answer) : actual),
  };
}

/** A status that was set too late looks like any other success, and is the whole cause. */
async function lateStatusIn(app: App, blame: Blame): Promise<Blame | undefined> {
  if ("at" in blame || !/^(a )?status (from )?4/.test(`${blame.expected}`)) return undefined;
  const reply = await app.server.lastReply().catch(() => undefined);
  return reply?.isStatusLate ? { mistake: "status-after-send" } : undefined;
}

const observationsOf = (app: App) =>
  Promise.all(app.pages.map((page) => page.observe().catch(() => undefined)));

/** What to tell the user, if a page has tripped over the lack of a script from another host. */
export async function missingScriptIn(app: App): Promise<string | undefined> {
  const lacked = (await observationsOf(app)).flatMap(
    (seen) =>
      seen?.missingScripts.filter(({ address }) =>
        seen.errors.some(({ message }) => isLackOf(address, message)),
      ) ?? [],
  );
  if (lacked.length === 0) return undefined;
  const lines = lacked.map(({ address, command }) => {
    const cure = command
      ? `To serve it from a package, run this in ${showPath(app.subject.folder)}:\n${command}`
      : "Save a copy beside the page, and load that.";
    return `The page needs ${address}, and the checks fetch nothing from the internet. ${cure}`;
  });
  return [...new Set(lines)].join("\n");
}

/**
 * A browser API that one of the pages needed, and that the checks cannot supply.
 * Throws `Cannot` if what it needed is a script, since no failure of that page is then earned.
 */
export async function missingApiIn(app: App): Promise<string | undefined> {
  const script = await missingScriptIn(app);
  if (script) throw new Cannot(script);
  return (await observationsOf(app)).map((seen) => seen?.missingApi).find(Boolean);
}

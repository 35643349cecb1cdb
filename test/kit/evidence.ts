// Turns a check's error into a finding, with all that the kit saw on the way.
import { missingApi } from "../../shared/workbook/browser/missing-apis.ts";
import type { Finding } from "../../shared/workbook/check/results.ts";
import { describeDeath } from "../../shared/workbook/run/server-process.ts";
import { type App, CURL } from "./app.ts";
import type { Blame } from "./blame.ts";
import { asCurl, showReply } from "./requests.ts";

/** How the server or a page ended, if one did. That outranks whatever else the check saw. */
export function crashIn(app: App): Blame | undefined {
  const crash = app.server.crash();
  if (crash) {
    const ofLoop = crash.mistake === "never-replies" && app.loopMeans;
    const ofCrash = crash.mistake.startsWith("crashes") && app.crashMeans?.(crash.got);
    return { ...crash, mistake: ofLoop || ofCrash || crash.mistake };
  }
  const { death, printedBytes } = app.browser ?? {};
  if (!death) return undefined;
  app.run.halted = "A page had to be stopped in an earlier check.";
  const places = app.pages.flatMap((page) => page.places);
  return { mistake: "page-freezes", got: describeDeath("The page", death, printedBytes, places) };
}

export async function findingOf(app: App | undefined, blame: Blame, actual = ""): Promise<Finding> {
  if (!app) return { ...blame, got: blame.got ?? actual };
  const direct = app.wire.events.filter((event) => event.lane === CURL && !event.socket);
  const asked = direct.findLast((event) => event.kind === "request");
  const answer = direct.find((e) => e.kind === "response" && e.exchange === asked?.exchange);
  const hasLanes = app.wire.events.some((event) => event.lane !== CURL);
  const serverError = await app.server.lastError(!hasLanes).catch(() => undefined);
  if (serverError?.mistake) return { mistake: serverError.mistake, got: serverError.text };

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

// One page: a jsdom window with a clock of its own, and all that the checks add to it.

import { format } from "node:util";
import { JSDOM, VirtualConsole } from "jsdom";
import { MOST_PAGE_ERRORS } from "../limits.ts";
import { describeThrown } from "../process/child.ts";
import { type Clock, createClock } from "../process/clock.ts";
import { ROOM } from "../subject/page-use.ts";
import { speedUpSelectors, supplyBrowserApis, supplyClock } from "./browser-apis.ts";
import { isBlocked, supplyDialogs } from "./dialogs.ts";
import { traceEarlySends } from "./early-send.ts";
import { noteListeners } from "./hands.ts";
import { watchHtmlWrites } from "./html-writes.ts";
import type { MissingScript } from "./libraries.ts";
import { supplyMessageChannel } from "./message-channel.ts";
import { watchMissingApis } from "./missing-apis.ts";
import { type Clash, supplyFormFields, supplyWindowNames } from "./named-things.ts";
import { NOT_NAVIGATED, watchNavigation } from "./navigation.ts";
import { connectWindow, type Network, type Slip } from "./network.ts";
import { resourcesFrom, supplyScripts } from "./script-runner.ts";
import type { Extracted } from "./scripts.ts";
import { type Left, leftBy, restoreStorage } from "./storage.ts";
import { trace } from "./tracing.ts";
import { applyStyles } from "./visibility.ts";

/** What went on in a page, beyond what it shows. */
export interface PageObservations {
  /** What it threw and did not catch, and then what it logged as an error. */
  errors: { message: string; stack: string; thrown: boolean }[];
  asked: string[];
  slips: Slip[];
  /** What it said with `alert`. */
  alerts: string[];
  missingScripts: MissingScript[];
  /** The stack trace of each call that put a check's markup into the page as HTML. */
  htmlWrites: string[];
  /** The last other address that it tried to go to. It stays where it is. */
  wentTo?: string;
  /** The first API that it needed, of those that Chromium has and this browser lacks. */
  missingApi?: string;
  clashes?: Clash[];
  /** A modal dialog lies over what was pressed. */
  isBlocked?: boolean;
}

/** One person's visit to a page. */
export interface Visit extends Pick<Network, "url" | "port" | "ports" | "site" | "isLenient"> {
  html: string;
  now: number;
  /** What the person answers when the page asks with `prompt`. */
  name: string;
  /** Who visits which origin. Only a later visit with the same one gets what this one stored. */
  person: string;
  /** The app's folders, in and above which its packages are. */
  folders?: string[];
}

export interface Page {
  dom: JSDOM;
  clock: Clock;
  seen: PageObservations;
  network: Network;
  /** The texts that it has given to `JSON.parse`. */
  parsed: Set<string>;
  /** What is worked out only when a check asks. */
  details(): Partial<PageObservations>;
  close(): void;
}

/** By person, until their next page takes it. */
export const stored = new Map<string, Left>();

export function note(seen: PageObservations, problem: unknown, thrown: boolean): void {
  if (seen.errors.length < MOST_PAGE_ERRORS)
    seen.errors.push({ ...describeThrown(problem), thrown });
}

export function createPage(
  { html, fields, mentions, styles, loader }: Extracted,
  network: Network,
  { now, name, person }: Pick<Visit, "now" | "name" | "person">,
): Page {
  const seen: PageObservations = {
    errors: [],
    asked: network.asked,
    slips: network.slips,
    alerts: [],
    htmlWrites: [],
    missingScripts: loader.missingScripts,
  };
  const clock = createClock(now);
  const parsed = new Set<string>();
  const virtualConsole = new VirtualConsole();
  virtualConsole.on("jsdomError", (error) => {
    // A step's page must stay. Its check is told that it left, as of any API that jsdom lacks.
    if (!network.isLenient || !NOT_NAVIGATED.test(error.message)) {
      note(seen, Object(error).detail ?? error, true);
    } else if (/reload/.test(`${error.stack}`)) seen.wentTo = network.url;
  });
  virtualConsole.on("error", (...args) => {
    note(seen, args.find((arg) => arg?.stack) ?? new Error(format(...args)), false);
  });
  const left = stored.get(person);
  stored.delete(person);
  let own!: Pick<Page, "details" | "close">;
  const dom = new JSDOM(html, {
    url: network.url,
    runScripts: "dangerously",
    resources: resourcesFrom(loader, (thrown) => note(seen, thrown, true)),
    virtualConsole,
    // A step's checks sign in on each page that they open.
    cookieJar: network.isLenient ? left?.cookies : undefined,
    beforeParse(window) {
      connectWindow(window, network);
      supplyClock(window, clock);
      supplyBrowserApis(window);
      supplyDialogs(window);
      restoreStorage(window, left);
      speedUpSelectors(window);
      supplyScripts(window);
      traceEarlySends(window);
      supplyMessageChannel(window, (thrown) => note(seen, thrown, true));
      applyStyles(window.document, styles);
      watchNavigation(window, (address) => Object.assign(seen, { wentTo: address }));
      const htmlWrites = watchHtmlWrites(window);
      const { parse } = window.JSON;
      window.JSON.parse = (text: string, reviver?: never): unknown => {
        parsed.add(text);
        return parse(text, reviver);
      };
      window.prompt = (question = "") =>
        ROOM.hint.test(question) && !/your|user|nick/i.test(question) ? ROOM.answer : name;
      noteListeners(window);
      if (network.isLenient) trace(window);
      window.alert = (text) => void seen.alerts.push(String(text));
      Object.defineProperty(window.document, "visibilityState", { value: "visible" });
      Object.defineProperty(window.document, "hidden", { value: false });
      const clashes = supplyWindowNames(window);
      const missingApi = watchMissingApis(window, mentions);
      supplyFormFields(window, fields);
      // A plain script may declare a `close` of its own, or a `length`, which jsdom counts frames by.
      const { close, document } = window;
      own = {
        details: () => ({
          htmlWrites: htmlWrites(),
          missingApi: missingApi(seen.errors),
          clashes: clashes(),
          isBlocked: isBlocked(document),
        }),
        close() {
          stored.set(person, leftBy(window));
          Reflect.set(window, "length", document.getElementsByTagName("iframe").length);
          close.call(window);
        },
      };
    },
  });
  return { dom, clock, seen, network, parsed, ...own };
}

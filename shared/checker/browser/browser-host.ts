// Learners' pages, each in a jsdom window with a clock of its own.

import { format } from "node:util";
import { JSDOM, VirtualConsole } from "jsdom";
import { MOST_PAGE_ERRORS } from "../limits.ts";
import { describeThrown } from "../process/child.ts";
import { advanceClock, type Clock, createClock, nextTimerIn } from "../process/clock.ts";
import { countSockets, destroySockets, type ProcessStatus } from "../process/socket-counts.ts";
import { speedUpSelectors, supplyBrowserApis, supplyClock } from "./browser-apis.ts";
import { isBlocked, notePress, supplyDialogs } from "./dialogs.ts";
import { traceEarlySends } from "./early-send.ts";
import { eyesOn } from "./eyes.ts";
import { handsOn, noteListeners } from "./hands.ts";
import { watchHtmlWrites } from "./html-writes.ts";
import type { MissingScript } from "./libraries.ts";
import {
  findBox,
  findButton,
  findReactionButton,
  type Reaction,
  readCount,
  readRows,
  shownText,
} from "./locating.ts";
import { messagesDelivered, supplyMessageChannel } from "./message-channel.ts";
import { watchMissingApis } from "./missing-apis.ts";
import { type Clash, supplyFormFields, supplyWindowNames } from "./named-things.ts";
import { NOT_NAVIGATED, watchNavigation } from "./navigation.ts";
import { connectWindow, hosts, type Network, type Slip } from "./network.ts";
import { originOf, resourcesFrom, supplyScripts } from "./script-runner.ts";
import { type Extracted, extractScripts } from "./scripts.ts";
import { type Left, leftBy, restoreStorage } from "./storage.ts";
import { applyStyles } from "./visibility.ts";

/** What went on in a page, beyond what it shows. */
export interface PageObservations {
  /** What it threw and did not catch, and then what it logged as an error. */
  errors: { message: string; stack: string; thrown: boolean }[];
  asked: string[];
  slips: Slip[];
  /** A form was sent in the browser's own way, which loads the page again. */
  formReloaded: boolean;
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

interface Page {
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

const pages = new Map<number, Page>();
/** Pages whose markup has come and whose scripts have not run yet. */
const prepared = new Map<number, () => Promise<void>>();

/** By person, until their next page takes it. */
const stored = new Map<string, Left>();

function note(seen: PageObservations, problem: unknown, thrown: boolean): void {
  if (seen.errors.length < MOST_PAGE_ERRORS)
    seen.errors.push({ ...describeThrown(problem), thrown });
}

function pageOf(id: number): Page {
  const page = pages.get(id);
  if (!page) throw new Error(`Page ${id} is not open.`);
  return page;
}

const bodyOf = (id: number): HTMLElement => pageOf(id).dom.window.document.body;

function createPage(
  { html, fields, mentions, styles, loader }: Extracted,
  network: Network,
  { now, name, person }: Pick<Visit, "now" | "name" | "person">,
): Page {
  const seen: PageObservations = {
    errors: [],
    asked: network.asked,
    slips: network.slips,
    formReloaded: false,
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
      window.prompt = () => name;
      noteListeners(window);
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

function click(id: number, button: HTMLElement | undefined): boolean {
  const { dom, seen } = pageOf(id);
  const lastListener = (event: Event): void => {
    seen.formReloaded ||= !event.defaultPrevented;
    event.preventDefault();
  };
  dom.window.addEventListener("submit", lastListener);
  if (button) notePress(button);
  button?.click();
  dom.window.removeEventListener("submit", lastListener);
  return button !== undefined;
}

export const api = {
  ...handsOn(pageOf),
  ...eyesOn(pageOf),

  /** Fetches a page's scripts, and gives their numbers. `run` then starts it. */
  async prepare(id: number, { html, now, name, person, folders = [], ...where }: Visit) {
    const network: Network = { ...where, asked: [], slips: [], open: new Set() };
    const page = await extractScripts(html, network, folders);
    network.asked.length = 0;
    prepared.set(id, async () => {
      const opened = createPage(page, network, { now, name, person });
      pages.set(id, opened);
      await new Promise((resolve) => opened.dom.window.addEventListener("load", resolve));
    });
    return { scripts: page.scripts, missingPackages: page.loader.missingPackages };
  },

  originOf,

  async run(id: number): Promise<void> {
    await prepared.get(id)?.();
    prepared.delete(id);
  },

  close(id: number): void {
    const page = pages.get(id);
    page?.close();
    for (const request of page?.network.open ?? []) request.destroy();
    hosts.delete(page?.network.port ?? 0);
    pages.delete(id);
  },

  /** Whether a closed page has left something that the person's next page may know them by. */
  remembers: (person: string): boolean =>
    stored.get(person)?.areas.some((entries) => entries.length > 0) ?? false,

  closeAll(): void {
    for (const id of pages.keys()) api.close(id);
    prepared.clear();
    stored.clear();
    destroySockets();
  },

  async status(): Promise<ProcessStatus> {
    await messagesDelivered();
    const counts = await countSockets();
    const timers = [...pages.values()].flatMap(({ clock }) => nextTimerIn(clock) ?? []);
    return { ...counts, nextTimer: timers.length > 0 ? Math.min(...timers) : null };
  },

  async advance(ms: number): Promise<void> {
    for (const { clock, seen } of pages.values()) {
      await advanceClock(clock, ms, (thrown) => note(seen, thrown, true));
    }
  },

  observe(id: number): PageObservations {
    const { seen, details } = pageOf(id);
    return { ...seen, ...details() };
  },

  text: (id: number, exceptRole?: string): string => shownText(bodyOf(id), exceptRole),
  count: (id: number, selector: string): number => bodyOf(id).querySelectorAll(selector).length,
  textOf: (id: number, selector: string) => bodyOf(id).querySelector(selector)?.textContent,
  hasParsed: (id: number, text: string): boolean => pageOf(id).parsed.has(text),
  rows: (id: number) => readRows(bodyOf(id)),
  typed: (id: number, label: string) => findBox(bodyOf(id), new RegExp(label, "i"))?.value,

  type(id: number, label: string, text: string): boolean {
    const box = findBox(bodyOf(id), new RegExp(label, "i"));
    if (!box) return false;
    box.value = text;
    const { Event } = pageOf(id).dom.window;
    for (const type of ["input", "change"]) box.dispatchEvent(new Event(type, { bubbles: true }));
    return true;
  },

  press: (id: number, name: string) => click(id, findButton(bodyOf(id), new RegExp(name, "i"))),
  react: (id: number, text: string, reaction: Reaction): boolean =>
    click(id, findReactionButton(bodyOf(id), text, reaction)),
  reactions: (id: number, text: string) => ({
    likes: readCount(bodyOf(id), text, "like"),
    dislikes: readCount(bodyOf(id), text, "dislike"),
  }),
};

export type BrowserHost = typeof api;

// In a browser, a promise that nobody catches is only a red line in the console.
process.on("unhandledRejection", (reason, promise) => {
  const all = [...pages.values()];
  const page = all.find(({ dom }) => promise instanceof dom.window.Promise) ?? all.at(-1);
  if (page) note(page.seen, reason, true);
});

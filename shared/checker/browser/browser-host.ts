// What the checks can ask of the browser's process.

import { advanceClock, nextTimerIn } from "../process/clock.ts";
import { countSockets, destroySockets, type ProcessStatus } from "../process/socket-counts.ts";
import { eyesOn } from "./eyes.ts";
import { handsOn } from "./hands.ts";
import { readRows, shownText } from "./locating.ts";
import { messagesDelivered } from "./message-channel.ts";
import { hosts, type Network } from "./network.ts";
import {
  createPage,
  note,
  type Page,
  type PageObservations,
  stored,
  type Visit,
} from "./open-page.ts";
import { originOf } from "./script-runner.ts";
import { extractScripts } from "./scripts.ts";

const pages = new Map<number, Page>();
/** Pages whose markup has come and whose scripts have not run yet. */
const prepared = new Map<number, () => Promise<void>>();

function pageOf(id: number): Page {
  const page = pages.get(id);
  if (!page) throw new Error(`Page ${id} is not open.`);
  return page;
}

const bodyOf = (id: number): HTMLElement => pageOf(id).dom.window.document.body;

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

  text: (id: number): string => shownText(bodyOf(id)),
  count: (id: number, selector: string): number => bodyOf(id).querySelectorAll(selector).length,
  textOf: (id: number, selector: string) => bodyOf(id).querySelector(selector)?.textContent,
  hasParsed: (id: number, text: string): boolean => pageOf(id).parsed.has(text),
  rows: (id: number, classes: { user: string; text: string }) => readRows(bodyOf(id), classes),
};

export type BrowserHost = typeof api;

// In a browser, a promise that nobody catches is only a red line in the console.
process.on("unhandledRejection", (reason, promise) => {
  const all = [...pages.values()];
  const page = all.find(({ dom }) => promise instanceof dom.window.Promise) ?? all.at(-1);
  if (page) note(page.seen, reason, true);
});

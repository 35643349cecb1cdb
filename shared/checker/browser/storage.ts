// What a closed page leaves for the next page that the same person opens.
import type { CookieJar, DOMWindow } from "jsdom";
import { cookieJarOf } from "./jsdom-internals.ts";

const AREAS = ["localStorage", "sessionStorage"] as const;

export interface Left {
  areas: [key: string, value: string][][];
  cookies: CookieJar;
}

/** `Object.entries` would leave out a key such as "key" or "length". */
const entriesOf = (storage: Storage): Left["areas"][number] =>
  Array.from({ length: storage.length }, (_, i) => `${storage.key(i)}`).map((key) => [
    key,
    `${storage.getItem(key)}`,
  ]);

export function leftBy(window: DOMWindow): Left {
  const areas = AREAS.map((area) => entriesOf(window[area]));
  return { areas, cookies: cookieJarOf(window) };
}

export function restoreStorage(window: DOMWindow, left?: Left): void {
  for (const [i, entries] of left?.areas.entries() ?? []) {
    for (const [key, value] of entries) window[AREAS[i]].setItem(key, value);
  }
}

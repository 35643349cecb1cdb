// Finds the files that a page's scripts were made of. A server may serve any file at any address.
import { existsSync } from "node:fs";
import { join, sep } from "node:path";
import { readText } from "../../chat/text-file.ts";
import type { Browser } from "../browser/browser-process.ts";
import { fileAt } from "../browser/site.ts";
import { besideBundle, type Locate, Places, type Source } from "../subject/places.ts";
import { codeIn } from "../subject/program-files.ts";

/** A source map is large, so a browser is asked only once for each script's. */
const known = new WeakMap<Browser, Map<number, Places[]>>();

export async function placesOfScripts(
  browser: Browser,
  scripts: number[],
  folder: string,
  site?: string,
): Promise<Places[]> {
  const places = known.get(browser) ?? new Map<number, Places[]>();
  known.set(browser, places);
  for (const number of scripts) {
    if (places.has(number)) continue;
    const { sourceMap, source, madeIn = folder } = await browser.call("originOf", number);
    const origin = sourceMap ?? (source && { name: source.address, text: source.text });
    const name = new RegExp(`page-script-${number}\\.js`);
    places.set(number, origin ? [new Places(name, origin, locator(folder, madeIn, site))] : []);
  }
  return scripts.flatMap((number) => places.get(number) ?? []);
}

export function locator(folder: string, madeIn: string, site?: string): Locate {
  const found = new Map<string, ReturnType<Locate>>();

  function locate(source: Source): ReturnType<Locate> {
    const [href] = /https?:\/\/.*/.exec(source.name) ?? [];
    const address = href && URL.canParse(href) ? new URL(href) : undefined;
    const named = address
      ? site && fileAt(site, address.pathname)
      : besideBundle(madeIn)(source)?.file;
    if (named?.includes(`${sep}node_modules${sep}`)) return undefined;
    const text = source.text.replace(/^\uFEFF/, "").replace(/\r\n?/g, "\n");
    const isInline = Boolean(address?.hash);
    const holding = (files: string[]) => files.flatMap((file) => startIn(file, text, isInline));

    const [there] = holding(named && existsSync(named) ? [named] : []);
    if (there) return there;
    const all = holding(codeIn(folder).map((name) => join(folder, name)));
    // Of several copies, the address may still tell which one was served.
    const ending = address?.pathname.replaceAll("/", sep) ?? sep;
    const likely = all.length > 1 ? all.filter(({ file }) => file.endsWith(ending)) : all;
    return likely.length === 1 ? likely[0] : undefined;
  }

  return (source) => {
    if (!found.has(source.name)) found.set(source.name, locate(source));
    return found.get(source.name);
  };
}

/** Where the file has this script: as the whole of it, or between its tags. */
function startIn(file: string, text: string, isInline: boolean): { file: string; above: number }[] {
  const whole = readText(file);
  if (!isInline) return whole === text ? [{ file, above: 0 }] : [];
  const index = whole.indexOf(`>${text}</`);
  return index < 0 ? [] : [{ file, above: whole.slice(0, index).split("\n").length - 1 }];
}

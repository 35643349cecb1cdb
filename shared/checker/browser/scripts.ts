// Takes a page's scripts and styles out of its markup, and loads them before the page starts.
import type { DefaultTreeAdapterTypes as Html } from "parse5";
import { decodeText } from "../../chat/text-file.ts";
import type { PageScript } from "./bundle.ts";
import { attributeOf, elementsIn, parsePage, textIn } from "./markup.ts";
import { type Mentions, mentionsIn } from "./missing-apis.ts";
import type { Entry, Sources } from "./modules.ts";
import { fieldNamesIn } from "./named-things.ts";
import { download, type Network } from "./network.ts";
import { ScriptLoader } from "./script-loader.ts";
import { codeOf, numberOf, tagFor } from "./script-runner.ts";
import { fileAt, fromSite } from "./site.ts";
import type { StyleRule } from "./style-rules.ts";
import { stylesOf } from "./stylesheets.ts";
import type { VitePage } from "./vite.ts";
import { viteRootOf } from "./vite-project.ts";

export interface Extracted {
  html: string;
  /** The number that each script runs under. */
  scripts: number[];
  /** The names that its forms' fields may have. */
  fields: string[];
  mentions: Mentions;
  styles: StyleRule[];
  loader: ScriptLoader;
}

/** What takes the place of a part of the markup. A style, or a script for old browsers, is `gone`. */
interface Slot {
  kind: "blocking" | "deferred" | "module" | "jsx" | "gone";
  entries: Entry[];
  place: { startOffset: number; endOffset: number };
}

/** A run opens the same few pages again and again, and most of a page is its script. */
const parsed = new Map<string, Html.Document>();
const searched = new Map<string, Pick<Extracted, "fields" | "mentions">>();

/** The page with each script replaced by one that jsdom can run. `folders` are the app's own. */
export async function extractScripts(
  html: string,
  network: Network,
  folders: string[],
): Promise<Extracted> {
  const page = parsed.get(html) ?? parsePage(html);
  parsed.set(html, page);
  const url = new URL(network.url);
  const read: Sources["read"] = async (address) =>
    textOf(address, await download(network, new Request(address)));
  const loader = new ScriptLoader(
    { url, folders, imports: importsIn(page), read },
    viteOf(network),
  );

  const slots = slotsIn(page, url);
  const loaded = await Promise.all(slots.map((slot) => load(slot, loader)));
  const numbers = loaded.map((scripts) => scripts.map(numberOf));
  let [linked, copied] = ["", 0];
  for (const [i, { kind, place }] of slots.entries()) {
    const tags = numbers[i].map((number) => tagFor(number, kind !== "blocking"));
    linked += html.slice(copied, place.startOffset) + tags.join("");
    copied = place.endOffset;
  }

  const imported = loaded.flat().flatMap(({ css }) => css ?? []);
  const readStyle: Sources["read"] = async (address) =>
    network.site ? textOf(address, await fromSite(network, new Request(address))) : read(address);
  const styles = network.isLenient ? await stylesOf(page, url, imported, readStyle) : [];
  const [whole, scripts] = [linked + html.slice(copied), numbers.flat()];
  return { html: whole, scripts, ...namesIn(whole, scripts), styles, loader };
}

/** `html` has the numbers of its scripts, so the same markup has the same code. */
function namesIn(html: string, scripts: number[]) {
  let names = searched.get(html);
  if (!names) {
    const code = [html, ...scripts.map(codeOf)].join("\n");
    names = { fields: fieldNamesIn(code), mentions: mentionsIn(code) };
    searched.set(html, names);
  }
  return names;
}

async function textOf(address: URL, response?: Response): Promise<string> {
  if (!response?.ok) throw new Error(`${address} answered ${response?.status ?? 404}`);
  return decodeText(new Uint8Array(await response.arrayBuffer()));
}

async function load({ kind, entries }: Slot, loader: ScriptLoader): Promise<PageScript[]> {
  if (kind === "module") return loader.modules(entries);
  return Promise.all(entries.map((entry) => loader[kind === "jsx" ? "jsx" : "classic"](entry)));
}

function slotsIn(page: Html.Document, url: URL): Slot[] {
  const baseHref = elementsIn(page, "base").map((base) => attributeOf(base, "href"))[0] ?? "";
  const base = URL.canParse(baseHref, url) ? new URL(baseHref, url) : url;
  const slots: Slot[] = [];
  for (const element of elementsIn(page, "script", "style")) {
    const [kind, place] = [kindOf(element), element.sourceCodeLocation];
    if (!kind || !place?.endTag || place.startOffset < (slots.at(-1)?.place.endOffset ?? 0))
      continue;
    const slot: Slot = { kind, entries: [], place };
    const src = attributeOf(element, "src");
    const href = src || `#${slots.length}`;
    // Modules with no other deferred script between them are linked together.
    const before = slots.findLast((each) => each.entries.length > 0 && each.kind !== "blocking");
    const { entries } = kind === "module" && before?.kind === "module" ? before : slot;
    if (kind !== "gone" && URL.canParse(href, base)) {
      entries.push({
        address: new URL(href, base),
        text: src ? undefined : textIn(element.childNodes[0]),
      });
    }
    slots.push(slot);
  }
  return slots;
}

/** Undefined for a script that only holds data. It stays in the page. */
function kindOf(element: Html.Element): Slot["kind"] | undefined {
  const has = (name: string): boolean => attributeOf(element, name) !== undefined;
  // jsdom is slow at styles, and cannot parse all that browsers can.
  if (element.tagName === "style" || has("nomodule")) return "gone";
  const type = attributeOf(element, "type")?.trim().toLowerCase() ?? "";
  if (type === "module") return "module";
  if (/^text\/(babel|jsx)$/.test(type)) return "jsx";
  if (!/^$|(java|ecma)script/.test(type)) return undefined;
  return has("src") && (has("defer") || has("async")) ? "deferred" : "blocking";
}

function importsIn(page: Html.Document): Sources["imports"] {
  const map = elementsIn(page, "script").find((each) => attributeOf(each, "type") === "importmap");
  try {
    return map ? { ...JSON.parse(textIn(map.childNodes[0])).imports } : {};
  } catch {
    // A browser ignores a map that is not JSON.
    return {};
  }
}

function viteOf({ site, url }: Network): VitePage | undefined {
  const file = site && fileAt(site, new URL(url).pathname);
  const root = file && viteRootOf(site, file);
  return root ? { root, site, file } : undefined;
}

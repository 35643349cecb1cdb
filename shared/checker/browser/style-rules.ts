// Reads from a stylesheet the rules that show or hide something on a desktop's screen.
import { JSDOM, VirtualConsole } from "jsdom";
import { fitsDesktop } from "./media-queries.ts";

export type Property = "display" | "visibility";

export interface StyleRule {
  selector: string;
  /** An `#id`, `.class` or name that each matching element has, or "" if there is none. */
  key: string;
  specificity: number;
  property: Property;
  hides: boolean;
  isImportant: boolean;
}

const PROPERTIES: Property[] = ["display", "visibility"];
const NAME = String.raw`(?:[\w-]|[^\0-\x7f]|\\.)+`;
/** Any rule outside a `@layer` is stronger than all that are inside one. */
const IN_LAYER = -1e9;
const read = new Map<string, Promise<StyleRule[]>>();
let parser: Document | undefined;

export function rulesIn(css: string): Promise<StyleRule[]> {
  const rules = read.get(css) ?? parse(css);
  read.set(css, rules);
  return rules;
}

async function parse(css: string): Promise<StyleRule[]> {
  if (!/display|visibility/i.test(css)) return [];
  // esbuild forgives what a browser forgives, and flattens nested rules. jsdom does neither.
  const { transform } = await import("esbuild");
  const { code } = await transform(css, {
    loader: "css",
    supported: { nesting: false },
    charset: "utf8",
    logLevel: "silent",
  }).catch(() => ({ code: css }));
  parser ??= new JSDOM("", { virtualConsole: new VirtualConsole() }).window.document;
  const style = parser.createElement("style");
  // Each rule is parsed alone, so that one which jsdom does not know spoils no other.
  return code.split(/(?<=^\}|^@.*;)\n/m).flatMap((block) => {
    if (!/display|visibility/i.test(block)) return [];
    style.textContent = block;
    parser?.head.append(style);
    const rules = flatten(style.sheet?.cssRules ?? [], 0);
    style.remove();
    return rules;
  });
}

function flatten(rules: ArrayLike<CSSRule>, bonus: number): StyleRule[] {
  return Array.from(rules).flatMap((rule) => {
    if ("selectorText" in rule) return declaredIn(rule as CSSStyleRule, bonus);
    const [, kind, condition] = /^@(media|supports|layer)([^{]*)\{/.exec(rule.cssText) ?? [];
    if (!kind || (kind === "media" && !fitsDesktop(condition))) return [];
    if (kind === "supports" && /^\s*not\b/.test(condition)) return [];
    return flatten((rule as CSSGroupingRule).cssRules, kind === "layer" ? IN_LAYER : bonus);
  });
}

function declaredIn({ selectorText, style }: CSSStyleRule, bonus: number): StyleRule[] {
  return PROPERTIES.flatMap((property) => {
    const value = style.getPropertyValue(property);
    if (!value) return [];
    const hides = /^(none|hidden|collapse)$/i.test(value);
    const isImportant = style.getPropertyPriority(property) !== "";
    return selectorsIn(selectorText).flatMap((written) => {
      if (/::|:(before|after)\b/.test(written)) return [];
      // A person can point at anything, so what shows under the pointer counts as shown.
      const selector = hides ? written : written.replace(/(?<=[^\s(\\]):hover\b/g, "");
      const specificity = specificityOf(written) + bonus;
      return { selector, key: keyOf(selector), specificity, property, hides, isImportant };
    });
  });
}

/** The selectors of a list. A comma in brackets does not end one. */
function selectorsIn(list: string): string[] {
  return list.split(/,(?![^([]*[)\]])/).map((selector) => selector.trim());
}

function keyOf(selector: string): string {
  let outer = selector.replace(/(?<!\\)\[[^\]]*\]/g, "[]");
  while (/\([^()]*\)/.test(outer)) outer = outer.replace(/\([^()]*\)/g, "");
  const last = outer.split(/[\s>+~]/).at(-1) ?? "";
  const key = new RegExp(`[#.]${NAME}`).exec(last)?.[0] ?? /^[\w-]*/.exec(last)?.[0].toLowerCase();
  return key?.replace(/\\(.)/g, "$1") ?? "";
}

/** Ids count most, then classes, attributes and states, and then names. */
function specificityOf(selector: string): number {
  const counted = selector
    .replace(/:where\((?:[^()]|\([^()]*\))*\)/g, "")
    .replace(/:(?:not|is|has)\(([^,()]*)(?:,[^()]*)?/g, " $1")
    .replace(/(:nth-[\w-]+)\([^)]*\)/g, "$1");
  const parts = counted.match(new RegExp(String.raw`\[[^\]]*\]|[#.:]?${NAME}`, "g")) ?? [];
  const weightOf = (part: string): number =>
    part[0] === "#" ? 1e6 : /^[.:[]/.test(part) ? 1e3 : 1;
  return parts.reduce((sum, part) => sum + weightOf(part), 0);
}

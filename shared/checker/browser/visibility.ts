// Whether a person could see an element. jsdom's own `getComputedStyle` is far too slow for that.
import type { Property, StyleRule } from "./style-rules.ts";
import { bare, wrapped } from "./window-internals.ts";

/** A page's rules by their `key`, each list with its place in the order of strength. */
type Index = Map<string, (StyleRule & { strength: number })[]>;

const indexes = new WeakMap<Document, Index>();
const INLINE = {
  display: /(?:^|;)\s*display\s*:\s*([\w-]+)[^;!]*(!)?/gi,
  visibility: /(?:^|;)\s*visibility\s*:\s*([\w-]+)[^;!]*(!)?/gi,
};

/** From now on, these rules count for the document. They are in the order of its stylesheets. */
export function applyStyles(document: Document, rules: StyleRule[]): void {
  if (rules.length === 0) return;
  const index: Index = new Map();
  const weakestFirst = rules.toSorted(
    (a, b) => Number(a.isImportant) - Number(b.isImportant) || a.specificity - b.specificity,
  );
  for (const [strength, rule] of weakestFirst.entries()) {
    if (!index.has(rule.key)) index.set(rule.key, []);
    index.get(rule.key)?.push({ ...rule, strength });
  }
  indexes.set(bare(document), index);
}

/** Whether the element itself is displayed. One of its ancestors may still hide it. */
export function isDisplayed(given: Element): boolean {
  const element = bare(given);
  const index = indexes.get(element.ownerDocument);
  const isClosed = element.localName === "dialog" && !element.hasAttribute("open");
  if (!index && !element.hasAttributes()) return !isClosed;

  const rules = index ? rulesFor(element, index) : [];
  const style = element.getAttribute("style");
  const isHidden = isClosed || element.hasAttribute("hidden");
  // The page's own `display` is stronger than `hidden`. With its stylesheets unread, that is unknown.
  if (isHidden && !index) return false;
  if (!style && !isHidden && !rules.some(({ hides }) => hides)) return true;
  return !(
    (hiddenBy("display", element, style, rules) ?? isHidden) ||
    hiddenBy("visibility", element, style, rules)
  );
}

function rulesFor(element: Element, index: Index) {
  const classes = element.getAttribute("class")?.split(/\s+/) ?? [];
  const id = element.getAttribute("id") ?? "";
  const keys = ["", element.localName, `#${id}`, ...classes.map((name) => `.${name}`)];
  return keys.flatMap((key) => index.get(key) ?? []);
}

/** Whether the property's winning value hides the element. Undefined if nothing sets it. */
function hiddenBy(
  property: Property,
  element: Element,
  style: string | null,
  rules: ReturnType<typeof rulesFor>,
): boolean | undefined {
  const winner = rules
    .filter((rule) => rule.property === property)
    .sort((a, b) => b.strength - a.strength)
    .find((rule) => rule.selector === rule.key || matches(element, rule.selector));
  const [, value, important] = [...(style ?? "").matchAll(INLINE[property])].at(-1) ?? [];
  if (!value || (winner?.isImportant && !important)) return winner?.hides;
  return /^(none|hidden|collapse)$/i.test(value);
}

function matches(element: Element, selector: string): boolean {
  try {
    return wrapped(element).matches(selector);
  } catch {
    // A browser, too, leaves out a rule whose selector it does not know.
    return false;
  }
}

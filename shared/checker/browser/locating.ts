// Finds things as a person would: by role, label and text.
import { computeAccessibleName } from "dom-accessibility-api";
import { type Path, REACTION_NAMES, type Reaction } from "../subject/page-use.ts";
import { elementAt } from "./paths.ts";
import { isDisplayed } from "./visibility.ts";
import { bare, wrapped } from "./window-internals.ts";

const BY_NAME = /^(box|button)=(.*)/;
const UNSEEN = ["script", "style", "template", "textarea"];
const [ELEMENT_NODE, TEXT_NODE] = [1, 3];
const LABELS = ["aria-label", "aria-labelledby", "title"];

// No selectors here: jsdom compiles each one again for every new page, which is slow.
const isShown = (element: Element): boolean =>
  !UNSEEN.includes(element.localName) && isDisplayed(element);

/** Neither it nor anything around it is hidden. */
export const isSeen = (element: Element | null): boolean =>
  !element || (isDisplayed(element) && isSeen(element.parentElement));

export function isButton(element: Element): boolean {
  if (element.localName === "button" || element.getAttribute("role") === "button") return true;
  return (
    element.localName === "input" && /^(submit|button)$/.test((element as HTMLInputElement).type)
  );
}

/** It is given a bare element. */
type Test = (element: Element) => boolean;

const any: Test = () => true;

/** The elements under `root`, in the order of the page, leaving out all that is inside a refused one. */
function elementsIn(root: Element, accept: Test, isWanted = any): Element[] {
  const found: Element[] = [];
  const walk = (parent: Element): void => {
    for (let child = parent.firstElementChild; child; child = child.nextElementSibling) {
      if (!accept(child)) continue;
      if (isWanted(child)) found.push(wrapped(child));
      walk(child);
    }
  };
  walk(bare(root));
  return found;
}

export const shownElements = (root: Element, accept = any): Element[] =>
  elementsIn(root, (element) => accept(element) && isShown(element));

/** The text that a person sees, with a line break wherever an element starts or ends. */
export function shownText(root: Element, exceptRole?: string): string {
  return textUnder(bare(root), exceptRole)
    .replace(/\s*\n\s*/g, "\n")
    .trim();
}

function textUnder(root: Element, exceptRole?: string): string {
  let text = "";
  for (let node = root.firstChild; node; node = node.nextSibling) {
    const [element, { nodeType }] = [node as Node as Element, node];
    if (nodeType === TEXT_NODE) text += node.nodeValue;
    else if (nodeType === ELEMENT_NODE && isShown(element)) {
      if (!exceptRole || element.getAttribute("role") !== exceptRole)
        text += `\n${textUnder(element, exceptRole)}\n`;
    }
  }
  return text;
}

export function nameOf(element: Element): string {
  const label =
    !element.hasAttribute("aria-labelledby") && element.getAttribute("aria-label")?.trim();
  if (label) return label;
  // Styles are never loaded, and asking jsdom for them is slow.
  const getComputedStyle = () => ({ getPropertyValue: () => "" }) as unknown as CSSStyleDeclaration;
  const options = { getComputedStyle, computedStyleSupportsPseudoElements: false, hidden: true };
  return computeAccessibleName(element, options) || (element.getAttribute("placeholder") ?? "");
}

function findBox(root: Element, label: RegExp): HTMLInputElement | undefined {
  const boxes = elementsIn(root, any, ({ localName }) => /^(input|textarea)$/.test(localName));
  return (boxes as HTMLInputElement[]).find(
    (box) => box.type !== "hidden" && !isButton(box) && label.test(nameOf(box)),
  );
}

function findButton(root: Element, name: RegExp): HTMLElement | undefined {
  const buttons = elementsIn(root, (element) => !element.hasAttribute("hidden"), isButton);
  return buttons.find((button) => name.test(nameOf(button))) as HTMLElement | undefined;
}

export const isByName = (at: Path): boolean => BY_NAME.test(at);

export function locate(at: Path, root: Element): Element | undefined {
  const [, role, name] = BY_NAME.exec(at) ?? [];
  if (!role) return elementAt(at, root);
  return (role === "box" ? findBox : findButton)(root, new RegExp(name, "i"));
}

/** The smallest part of the page that shows `text` and has a Like or Dislike button. */
export function findMessage(root: Element, text: string): Element | undefined {
  const holdsIt = (each: Element): boolean =>
    Boolean(each.textContent?.includes(text)) && isShown(each);
  let element = elementsIn(root, holdsIt).at(-1);
  while (element && !findButton(element, /like|👍|👎/i))
    element = element.parentElement ?? undefined;
  return element;
}

/** The count beside a message: in an element labelled with it, on its button, or in words. */
export function readCount(message: Element, text: string, reaction: Reaction): string {
  const labelled = shownElements(message).filter(
    (element) => isButton(element) || LABELS.some((name) => element.hasAttribute(name)),
  );
  const places = labelled.filter((element) => REACTION_NAMES[reaction].test(nameOf(element)));
  const inWords = new RegExp(`(\\d+) +${reaction}s?\\b|\\b${reaction}s?:? +(\\d+)`, "i");
  const words = inWords.exec(shownText(message).replace(text, ""))?.[0] ?? "";
  const count = /-?\d+|NaN|undefined|null/.exec(
    [...places.map((each) => shownText(each)), words].join(),
  );
  return count?.[0] ?? "0";
}

/** What a row shows in each place, and in all. */
export interface ShownRow {
  user: string;
  text: string;
  /** The `datetime` of its time, if it has one. */
  sentAt: string;
  whole: string;
}

/** The rows that have an element of each of these classes. */
export function readRows(root: Element, classes: { user: string; text: string }): ShownRow[] {
  return shownElements(root).flatMap((row) => {
    if (row.localName !== "li") return [];
    const parts = shownElements(row);
    const [user, text] = [classes.user, classes.text].map((name) =>
      parts.find((part) => part.getAttribute("class")?.split(" ").includes(name)),
    );
    if (!user || !text) return [];
    const sentAt = parts.find(({ localName }) => localName === "time")?.getAttribute("datetime");
    const whole = shownText(row);
    return { user: shownText(user), text: shownText(text), sentAt: sentAt ?? "", whole };
  });
}

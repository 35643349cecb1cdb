// Dialogs, and what a modal one keeps a person from using.
import type { DOMWindow } from "jsdom";
import { isSeen, shownText } from "./locating.ts";

/** Each page's modal dialogs, the uppermost last. */
const modals = new WeakMap<Document, Element[]>();
const textWhenPressed = new WeakMap<Element, string>();
const pressedBehind = new WeakMap<Document, Element>();

export function supplyDialogs(window: DOMWindow): void {
  const { document } = window;
  const without = (dialog: Element): Element[] =>
    (modals.get(document) ?? []).filter((each) => each !== dialog);
  function show(this: HTMLDialogElement): void {
    this.open = true;
  }
  function showModal(this: HTMLDialogElement): void {
    this.open = true;
    modals.set(document, [...without(this), this]);
    textWhenPressed.delete(this);
  }
  function close(this: HTMLDialogElement, returnValue = this.returnValue): void {
    if (!this.open) return;
    Object.assign(this, { open: false, returnValue });
    modals.set(document, without(this));
    process.nextTick(() => this.dispatchEvent(new window.Event("close")));
  }
  Object.assign(window.HTMLDialogElement.prototype, { show, showModal, close, returnValue: "" });
  window.addEventListener("submit", (event) => {
    const form = event.target as HTMLFormElement;
    if (event.defaultPrevented || form.getAttribute("method")?.toLowerCase() !== "dialog") return;
    // Such a form closes its dialog, and loads no page.
    event.preventDefault();
    form.closest("dialog")?.close(event.submitter?.getAttribute("value") ?? undefined);
  });
}

const modalIn = (document: Document): Element | undefined =>
  modals.get(document)?.findLast((each) => each.isConnected && each.hasAttribute("open"));

/**
 * Whether a person would first answer a modal dialog. One that is hidden, or that a press did
 * not change, is a fault. The page behind it is then used all the same, so that it can be judged.
 */
export function waitsForDialog(element: Element): boolean {
  const modal = modalIn(element.ownerDocument);
  if (!modal || modal.contains(element)) return false;
  return isSeen(modal) && textWhenPressed.get(modal) !== shownText(modal);
}

export function notePress(control: Element): void {
  const modal = modalIn(control.ownerDocument);
  if (modal?.contains(control)) textWhenPressed.set(modal, shownText(modal));
  else if (modal) pressedBehind.set(control.ownerDocument, modal);
}

/** Something was pressed behind a modal dialog that is still open. */
export function isBlocked(document: Document): boolean {
  const modal = modalIn(document);
  return modal !== undefined && modal === pressedBehind.get(document);
}

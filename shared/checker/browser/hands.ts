// Typing and pressing, and the controls that a page offers for that.
import type { DOMWindow, JSDOM } from "jsdom";
import { type Path, type Press, ROOM } from "../subject/page-use.ts";
import { notePress, waitsForDialog } from "./dialogs.ts";
import {
  isButton,
  isByName,
  isSeen,
  locate,
  nameOf,
  shownElements,
  shownText,
} from "./locating.ts";
import { pathTo } from "./paths.ts";

export interface Control {
  at: Path;
  /** What a person would call it. */
  label: string;
  /** That, and the names that the code has for it. They only decide what is tried first. */
  hints: string;
}

export interface Controls {
  boxes: (Control & { isLarge: boolean; isRequired: boolean })[];
  buttons: Control[];
  selects: (Control & { options: string[] })[];
}

/** What a press came to. A form that is sent in the browser's own way goes to `leadsTo`. */
export interface Pressed {
  leadsTo?: string;
  /** Its fields, if it is sent by POST. */
  posts?: string;
  /** The page has a listener that the press may have reached. */
  isHeard?: boolean;
}

const TEXT_TYPES = /^(text|search|email|password|number|tel|url)$/;
const FILLERS: Record<string, string> = {
  email: "guest@chat.example",
  password: "Lobby-2468",
  number: "1",
  tel: "1",
  url: "https://chat.example/",
};
const OF_A_PRESS = ["click", "submit", "keydown", "keypress", "keyup", "mousedown", "pointerdown"];
const listened = new WeakMap<EventTarget, string[]>();

/** A `span` is a button if the page listens for its clicks. */
export function noteListeners(window: DOMWindow): void {
  const { prototype } = window.Node;
  const { addEventListener } = prototype;
  prototype.addEventListener = function (this: Node, ...args: [string, EventListener]): void {
    listened.set(this, [...(listened.get(this) ?? []), args[0]]);
    addEventListener.apply(this, args);
  };
}

const listensFor = (node: Node, type: string): boolean =>
  Boolean(listened.get(node)?.includes(type) || Reflect.get(node, `on${type}`));

const isHeard = (node: Node | null): boolean =>
  node !== null && (OF_A_PRESS.some((type) => listensFor(node, type)) || isHeard(node.parentNode));

function isBox(element: Element): boolean {
  const { localName, readOnly, type } = element as HTMLInputElement;
  if (localName === "input") return !readOnly && TEXT_TYPES.test(type);
  if (localName === "textarea") return !readOnly;
  return ["", "true"].includes(element.getAttribute("contenteditable") ?? "false");
}

/** React, too, sets `onclick` on an element that has a handler. */
const takesClicks = (element: Element): boolean =>
  isButton(element) || listensFor(element, "click");

/** An element that listens for the buttons inside it is no button itself. */
export function pressablesIn(root: Element): Element[] {
  const all = shownElements(root).filter((element) => takesClicks(element) && !isBox(element));
  return all.filter(
    (element) =>
      isButton(element) ||
      !shownElements(element).some((each) => isBox(each) || all.includes(each)),
  );
}

const isUsable = (element?: Element): element is HTMLElement =>
  element !== undefined &&
  isSeen(element) &&
  !waitsForDialog(element) &&
  !(element as HTMLInputElement).disabled;

export function describe(element: Element, root: Element): Control {
  const label = nameOf(element) || shownText(element);
  const names = ["id", "name", "class", "onclick"].map((name) => element.getAttribute(name) ?? "");
  return { at: pathTo(element, root), label: label.slice(0, 40), hints: `${label} ${names}` };
}

/** As a keyboard would: React does not notice a value that is set on the element itself. */
function setValue(window: DOMWindow, element: Element, value: string): void {
  element.dispatchEvent(new window.FocusEvent("focus"));
  if ("value" in element) Reflect.set(Object.getPrototypeOf(element), "value", value, element);
  else element.textContent = value;
  for (const type of ["input", "change"]) {
    element.dispatchEvent(new window.Event(type, { bubbles: true }));
  }
  element.dispatchEvent(new window.KeyboardEvent("keyup", { key: "a", bubbles: true }));
}

function pressEnter(window: DOMWindow, box: HTMLElement): void {
  const init = { key: "Enter", code: "Enter", keyCode: 13, which: 13, charCode: 13 };
  const strike = (type: string): boolean =>
    box.dispatchEvent(new window.KeyboardEvent(type, { ...init, bubbles: true, cancelable: true }));
  const { form } = box as HTMLInputElement;
  if (strike("keydown") && strike("keypress") && box.localName === "input") form?.requestSubmit();
  strike("keyup");
}

function submissionOf(window: DOMWindow, form: HTMLFormElement): Pressed {
  const address = new URL(form.getAttribute("action") ?? "", window.location.href);
  const fields = new window.FormData(form) as unknown as [string, string][];
  const query = `${new URLSearchParams([...fields])}`;
  if (form.getAttribute("method")?.toLowerCase() === "post")
    return { leadsTo: address.href, posts: query };
  return { leadsTo: Object.assign(address, { search: query }).href };
}

/** Does `act`, which is a press of `control`, and keeps a form from loading another page. */
export function pressing(window: DOMWindow, control: Element, act: () => void): Pressed {
  notePress(control);
  const pressed: Pressed = { isHeard: isHeard(control) };
  const lastListener = (event: Event): void => {
    const form = event.target as HTMLFormElement;
    if (!event.defaultPrevented && form.getAttribute("method") !== "dialog") {
      Object.assign(pressed, submissionOf(window, form));
    }
    event.preventDefault();
  };
  window.addEventListener("submit", lastListener);
  act();
  window.removeEventListener("submit", lastListener);
  return pressed;
}

export function handsOn(pageOf: (id: number) => { dom: JSDOM }) {
  const windowOf = (id: number): DOMWindow => pageOf(id).dom.window;
  const find = (id: number, at: Path) => locate(at, windowOf(id).document.body);

  /** A control that a lesson names need only be there. A page may lock or hide it as it likes. */
  function usable(id: number, at: Path): HTMLInputElement | undefined {
    const control = find(id, at) as HTMLInputElement | undefined;
    return isByName(at) || (isUsable(control) && !control.readOnly) ? control : undefined;
  }

  return {
    controls(id: number): Controls {
      const { body } = windowOf(id).document;
      const all = [...body.querySelectorAll("input, textarea, select, [contenteditable]")];
      const fields = all.filter(isUsable);
      return {
        boxes: fields.filter(isBox).map((box) => ({
          ...describe(box, body),
          isLarge: box.localName !== "input",
          isRequired: box.hasAttribute("required"),
        })),
        // A button that is disabled may wake when something is typed.
        buttons: pressablesIn(body)
          .filter((button) => !waitsForDialog(button))
          .map((button) => describe(button, body)),
        selects: fields
          .filter((field): field is HTMLSelectElement => field.localName === "select")
          .map((each) => ({
            ...describe(each, body),
            options: [...each.options].map(({ text }) => text),
          })),
      };
    },

    /** The address of a link to the room that everybody uses, on a page that is not yet that room. */
    linkToRoom(id: number): string | undefined {
      const { document, location } = windowOf(id);
      const isRooms = ({ href }: { href: string }): boolean => href.includes(ROOM.answer);
      return isRooms(location) ? undefined : [...document.links].find(isRooms)?.href;
    },

    isUsable: (id: number, at: Path): boolean => usable(id, at) !== undefined,

    valueAt(id: number, at: Path): string | undefined {
      const box = find(id, at);
      return (box as HTMLInputElement | undefined)?.value ?? box?.textContent ?? undefined;
    },

    /** With no text, a box that is empty gets a word of the kind that it asks for. */
    fill(id: number, at: Path, text?: string): boolean {
      const box = usable(id, at);
      if (!box) return false;
      if (text === undefined && box.value) return true;
      setValue(windowOf(id), box, text ?? FILLERS[box.type] ?? ROOM.answer);
      return true;
    },

    choose(id: number, at: Path, index: number): void {
      const select = find(id, at) as HTMLSelectElement | undefined;
      if (select) setValue(windowOf(id), select, select.options[index]?.value ?? "");
    },

    /** Takes the first real option of each `select` that still says "Choose…". */
    chooseWhereBlank(id: number): void {
      for (const select of windowOf(id).document.getElementsByTagName("select")) {
        const first = [...select.options].find(({ value, disabled }) => value && !disabled);
        const isBlank = !select.value || select.selectedOptions[0]?.disabled;
        if (isBlank && first && isUsable(select)) setValue(windowOf(id), select, first.value);
      }
    },

    /** Gives nothing if the control is not there to be pressed. */
    pressAt(id: number, { at, isEnter }: Press): Pressed | undefined {
      const [window, control] = [windowOf(id), usable(id, at)];
      if (!control) return undefined;
      return pressing(window, control, () =>
        isEnter ? pressEnter(window, control) : control.click(),
      );
    },
  };
}

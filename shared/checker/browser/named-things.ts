// Names that a browser gives a meaning of its own: a form's fields, and some of the window's.
import { Script } from "node:vm";
import type { DOMWindow } from "jsdom";
import { contextOf } from "./window-internals.ts";

/** Each name and id in a page's markup, and in the markup that its code may make. */
export function fieldNamesIn(code: string): string[] {
  const found = code.matchAll(/\b(?:name|id)(?:=|\s*[=:]\s*\\?["'])([a-z_][\w-]*)/gi);
  return [...new Set([...found].map(([, name]) => name))];
}

/** `form.text` is the field with that name or id, even where a form has a `text` of its own. */
export function supplyFormFields(window: DOMWindow, names: string[]): void {
  const { prototype } = window.HTMLFormElement;
  const usual = Object.create(
    Object.getPrototypeOf(prototype),
    Object.getOwnPropertyDescriptors(prototype),
  );
  for (const name of names) {
    Object.defineProperty(prototype, name, {
      configurable: true,
      get(this: HTMLFormElement) {
        const fields = this === prototype ? undefined : Reflect.get(usual, "elements", this);
        return fields?.namedItem(name) ?? Reflect.get(usual, name, this);
      },
      set(this: HTMLFormElement, value: unknown) {
        Reflect.set(usual, name, value, this);
      },
    });
  }
}

/** A plain script gave an object to a global variable that cannot hold one. */
export interface Clash {
  variable: string;
  stack: string;
  /** What is typed in that object, if it is a box. */
  typed?: string;
}

/** After this, `const top` in a plain script is the syntax error that it is in a browser. */
const RESERVED = new Script("var top, location, window, document;");
const KEPT_AS_TEXT = ["name", "status"];

export function supplyWindowNames(window: DOMWindow): () => Clash[] {
  RESERVED.runInContext(contextOf(window));
  const clashes = new Map<string, { stack: string; given: object }>();
  const values = { name: "", status: "", history: window.history, closed: false };
  for (let [variable, value] of Object.entries(values)) {
    const set = (given: unknown): void => {
      // A function that is declared with the name does take its place.
      if (typeof given === "function" && given.name === variable) {
        Object.defineProperty(window, variable, { value: given, writable: true });
        return;
      }
      if (KEPT_AS_TEXT.includes(variable)) value = String(given);
      if (given && typeof given === "object") {
        clashes.set(variable, { stack: `${new Error().stack}`, given });
      }
    };
    Object.defineProperty(window, variable, { configurable: true, get: () => value, set });
  }
  return () =>
    [...clashes].map(([variable, { stack, given }]) => ({
      variable,
      stack,
      typed: /^(input|textarea)$/.test(Object(given).localName) ? Object(given).value : undefined,
    }));
}

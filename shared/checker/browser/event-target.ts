import type { DOMWindow } from "jsdom";
import { reportErrorsOf } from "./jsdom-internals.ts";

/** A class of event targets in a page, with a property such as `onload` for each type of event. */
export function eventTargetWith(window: DOMWindow, ...types: string[]): new () => EventTarget {
  return class extends window.EventTarget {
    constructor() {
      super();
      reportErrorsOf(this, window);
      for (const type of types) {
        Reflect.set(this, `on${type}`, null);
        this.addEventListener(type, (event) => Object(this)[`on${type}`]?.(event));
      }
    }

    override dispatchEvent(event: Event): boolean {
      // A closed page runs no more code.
      return Boolean(window.document) && super.dispatchEvent(event);
    }
  };
}

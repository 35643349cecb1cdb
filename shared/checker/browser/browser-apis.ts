// What beginners use in a browser and jsdom lacks.

import type { DOMWindow } from "jsdom";
import type { Clock } from "../process/clock.ts";
import { nothing, supplySmallApis } from "./small-apis.ts";
import { bare, wrapped } from "./window-internals.ts";

export function supplyBrowserApis(window: DOMWindow): void {
  Object.assign(window, {
    structuredClone,
    TextEncoder,
    TextDecoder,
    scroll: nothing,
    scrollTo: nothing,
    scrollBy: nothing,
    alert: nothing,
    confirm: () => true,
    matchMedia: () =>
      Object.assign(new window.EventTarget(), {
        matches: false,
        addListener: nothing,
        removeListener: nothing,
      }),
  });
  window.Notification = Object.assign(class {}, {
    permission: "denied",
    requestPermission: async () => "denied",
  });
  supplySmallApis(window);
  for (const name of ["scroll", "scrollTo", "scrollBy", "scrollIntoView"]) {
    Reflect.set(window.Element.prototype, name, nothing);
  }
  Object.defineProperty(window.HTMLElement.prototype, "innerText", {
    get(this: HTMLElement) {
      return this.textContent;
    },
    set(this: HTMLElement, text: string) {
      this.textContent = text;
    },
  });
}

/**
 * jsdom compiles each selector again for every page and fragment, which is a tenth of a check's
 * time. One name, `.class` or `#id` needs no compiling.
 */
export function speedUpSelectors(window: DOMWindow): void {
  for (const { prototype } of [window.Document, window.DocumentFragment, window.Element]) {
    const { querySelector } = prototype;
    prototype.querySelector = function (this: ParentNode, selector: string) {
      const [, mark, name] = /^([.#]?)([a-z][\w-]*)$/.exec(selector) ?? [];
      if (!name || (!mark && /[A-Z]/.test(name))) return querySelector.call(this, selector);
      return firstUnder(bare(this), (element) => {
        if (mark === ".") return element.getAttribute("class")?.split(/\s/).includes(name) ?? false;
        return (mark === "#" ? element.getAttribute("id") : element.localName) === name;
      });
    };
  }
}

function firstUnder(parent: ParentNode, matches: (element: Element) => boolean): Element | null {
  for (let child = parent.firstElementChild; child; child = child.nextElementSibling) {
    const found = matches(child) ? wrapped(child) : firstUnder(child, matches);
    if (found) return found;
  }
  return null;
}

export function supplyClock(window: DOMWindow, clock: Clock): void {
  // A browser's timers are numbers, and do nothing when given something that is not a function.
  const timer =
    (set: Clock["setTimeout"]) =>
    (callback: unknown, ms: unknown, ...args: unknown[]): number => {
      const run = (): unknown => typeof callback === "function" && callback(...args);
      return Number(set(run, Number(ms) || 0));
    };
  const started = clock.now;
  const setTimeout = timer(clock.setTimeout);
  const clear = (id: number): void => void (clock.timers?.has(id) && clock.clearTimeout(id));
  Object.assign(window, {
    Date: clock.Date,
    setTimeout,
    setInterval: timer(clock.setInterval),
    clearTimeout: clear,
    clearInterval: clear,
    cancelAnimationFrame: clear,
    requestAnimationFrame: (draw: (time: number) => void) =>
      setTimeout(() => draw(clock.now - started), 16),
  });
  window.performance.now = () => clock.now - started;
}

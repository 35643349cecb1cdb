// Sees which code puts a check's markup into the page as HTML.
import type { DOMWindow } from "jsdom";
import { MOST_PAGE_ERRORS } from "../limits.ts";

/** Text that a check sends. Once it has been parsed or escaped, it is written in another way. */
const MARKUP = /<img src=x|<blink>/;
const MADE_OF_IT = 'img[src="x"], blink';

/** Gives a function for the stack traces of the writes whose elements a person would now see. */
export function watchHtmlWrites(window: DOMWindow): () => string[] {
  const writes: { stack: string; made: Element[] }[] = [];

  function watch(owner: object, name: string, part: "set" | "value"): void {
    const descriptor = Object.getOwnPropertyDescriptor(owner, name);
    const write = descriptor?.[part];
    function watched(this: Element, ...args: unknown[]): unknown {
      if (!args.some((arg) => typeof arg === "string" && MARKUP.test(arg))) {
        return write.apply(this, args);
      }
      const root = this instanceof window.HTMLTemplateElement ? this.content : this.getRootNode();
      const found = (): Element[] => [...(root as Element).querySelectorAll(MADE_OF_IT)];
      const before = new Set(found());
      const result = write.apply(this, args);
      const made = found().filter((element) => !before.has(element));
      if (made.length > 0) writes.push({ stack: `${new Error().stack}`, made });
      if (writes.length > MOST_PAGE_ERRORS) writes.shift();
      return result;
    }
    Object.defineProperty(owner, name, { ...descriptor, [part]: watched });
  }

  const { Element, Document } = window;
  for (const name of ["innerHTML", "outerHTML"]) watch(Element.prototype, name, "set");
  watch(Element.prototype, "insertAdjacentHTML", "value");
  for (const name of ["write", "writeln"]) watch(Document.prototype, name, "value");

  return () => {
    const shown = writes.filter(({ made }) => made.some((element) => element.isConnected));
    // A page may have shown a copy of what it made.
    const isOneLine = new Set(writes.map(({ stack }) => stack.split("\n")[2])).size === 1;
    return (shown.length === 0 && isOneLine ? writes : shown).map(({ stack }) => stack);
  };
}

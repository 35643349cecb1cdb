// Remembers which code wrote a page's latest texts, and made its latest requests.
import type { DOMWindow } from "jsdom";
import { MOST_TRACED } from "../limits.ts";

export interface Traced {
  /** What was written to. A request has none. */
  node?: Node;
  /** What was written, or a request's method. A socket and an event stream have `LINE`. */
  text: string;
  at: Error;
}

const all = new WeakMap<DOMWindow, Traced[]>();

export const tracedIn = (window: DOMWindow): Traced[] => all.get(window) ?? [];

export function trace(window: DOMWindow): void {
  const traced: Traced[] = [];
  all.set(window, traced);

  /** `see` is given the call's `this`, its arguments and its result. */
  function watch(
    owner: object,
    name: string,
    see: (self: Node, args: unknown[], result: unknown) => Omit<Traced, "at">,
  ): void {
    const descriptor = Object.getOwnPropertyDescriptor(owner, name) ?? {};
    const part = descriptor.set ? "set" : "value";
    function noted<T>(self: Node, args: unknown[], result: T): T {
      const seen = see(self, args, result);
      if (seen.text && traced.push({ ...seen, at: new Error() }) > MOST_TRACED) traced.shift();
      return result;
    }
    const watched = new Proxy(descriptor[part], {
      apply: (own, self, args) => noted(self, args, Reflect.apply(own, self, args)),
      construct: (own, args, made) =>
        noted(window.document, args, Reflect.construct(own, args, made)),
    });
    Object.defineProperty(owner, name, { ...descriptor, [part]: watched });
  }

  const written = (node: Node, args: unknown[]) => ({
    node,
    text: args.filter((each) => /^(string|number)$/.test(typeof each)).join(" "),
  });
  const { Node, Element, Document, XMLHttpRequest } = window;
  watch(Node.prototype, "textContent", written);
  for (const name of ["innerHTML", "insertAdjacentHTML", "append", "prepend", "replaceChildren"])
    watch(Element.prototype, name, written);
  watch(Document.prototype, "createTextNode", (_, args, node) => written(node as Node, args));
  watch(window, "fetch", (_, [, options]) => ({ text: `${Object(options).method ?? "GET"}` }));
  watch(XMLHttpRequest.prototype, "open", (_, [method]) => ({ text: `${method}` }));
  for (const name of ["WebSocket", "EventSource"]) watch(window, name, () => ({ text: "LINE" }));
}

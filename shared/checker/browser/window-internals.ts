// What loading and reading a page need of jsdom, and jsdom does not offer.
import { createRequire } from "node:module";
import type { Context } from "node:vm";
import type { DOMWindow } from "jsdom";

const require = createRequire(import.meta.url);
const { implForWrapper, wrapperForImpl } = require("jsdom/lib/jsdom/living/generated/utils.js");
const { serializeURL } = createRequire(require.resolve("jsdom"))("whatwg-url");

/**
 * The node behind the one that a page sees. Each window has classes of its own, so V8 never makes
 * code quick that reads many pages. Bare nodes share theirs, and have most of the same names.
 */
export const bare = <T extends Node>(node: T): T => implForWrapper(node) ?? node;

export const wrapped = <T extends Node>(node: T): T => wrapperForImpl(node) ?? node;

/** What `getInternalVMContext` gives, which cannot be called until the page has been parsed. */
export const contextOf = (window: DOMWindow): Context => implForWrapper(window.document)._global;

/** Tells of each address that is given to `location`. jsdom's own error does not name it. */
export function onLocationSet(window: DOMWindow, listener: (address: string) => void): void {
  const location = implForWrapper(window.location);
  const navigate = location._locationObjectNavigate.bind(location);
  location._locationObjectNavigate = (url: unknown, options: unknown): void => {
    listener(serializeURL(url));
    navigate(url, options);
  };
}

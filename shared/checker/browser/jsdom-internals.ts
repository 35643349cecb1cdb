// What the simulated network needs of jsdom, and jsdom does not offer.
import type { CookieJar, DOMWindow } from "jsdom";

/** jsdom keeps the workings of each object that a page sees under a symbol. */
function workingsOf(wrapper: object) {
  const key = Object.getOwnPropertySymbols(wrapper).find((each) => each.description === "impl");
  if (!key) throw new Error("This version of jsdom keeps its objects in another way.");
  return Reflect.get(wrapper, key);
}

export const cookieJarOf = (window: DOMWindow): CookieJar => workingsOf(window.document)._cookieJar;

export const bytesOf = (blob: Blob): Uint8Array<ArrayBuffer> =>
  new Uint8Array(workingsOf(blob)._buffer);

/** jsdom drops what a listener throws, unless it can find the target's window. */
export function reportErrorsOf(target: EventTarget, window: DOMWindow): void {
  Object.defineProperty(target, "_ownerDocument", { value: { _defaultView: window } });
}

/** jsdom's own XMLHttpRequest, which each iframe has, would reach any host and read any file. */
export function disableOwnXhr(window: DOMWindow): void {
  Object.getPrototypeOf(workingsOf(new window.XMLHttpRequest())).send = () => {
    throw new Error("Not implemented: XMLHttpRequest in an iframe");
  };
}

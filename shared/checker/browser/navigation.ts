// jsdom cannot leave a page. This sees where the page would have gone.
import type { DOMWindow } from "jsdom";
import { onLocationSet } from "./window-internals.ts";

/** jsdom's errors for a page that leaves. */
export const NOT_NAVIGATED = /^Not implemented: (navigation|HTMLFormElement.prototype.\w*submit)/i;

export function watchNavigation(window: DOMWindow, wentTo: (address: string) => void): void {
  const withoutHash = (address: string): string => address.split("#")[0];
  const goTo = (address: string): void => {
    const stays = withoutHash(address) === withoutHash(window.location.href);
    if (address.startsWith("http") && !stays) wentTo(address);
  };
  const submit = (form: HTMLFormElement): void => {
    const [action, method] = ["action", "method"].map((name) => form.getAttribute(name) ?? "");
    // A form with no action only loads the same page again.
    if (!action || /post|dialog/i.test(method) || !URL.canParse(action, form.baseURI)) return;
    const address = new URL(action, form.baseURI);
    const fields = [...new window.FormData(form)].map(([name, value]) => [name, String(value)]);
    address.search = `${new URLSearchParams(fields)}`;
    if (address.pathname !== window.location.pathname) goTo(address.href);
  };

  onLocationSet(window, goTo);
  window.addEventListener("click", (event) => {
    const link = event.composedPath().find((each) => each instanceof window.HTMLAnchorElement);
    if (link && !event.defaultPrevented) goTo(link.href);
  });
  window.addEventListener("submit", ({ target, defaultPrevented }) => {
    if (target instanceof window.HTMLFormElement && !defaultPrevented) submit(target);
  });
  const { prototype } = window.HTMLFormElement;
  const { submit: ownSubmit } = prototype;
  prototype.submit = function (this: HTMLFormElement): void {
    submit(this);
    ownSubmit.call(this);
  };
}

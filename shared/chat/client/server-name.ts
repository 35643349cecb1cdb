// This file runs in the browser.
import { find } from "../find.ts";
import type { Client } from "./client.ts";
import { addMarkup } from "./markup.ts";

const STYLE = `
#server-name { display: block; min-height: 1lh; color: var(--quiet); font: 400 0.75rem/1 system-ui; }
@media (max-width: 34rem) { #server-name { display: inline; margin-left: 0.3rem; font-size: 0.65rem; } }`;

/** Shows which server the socket is on. Behind a load balancer, each reconnect may change that. */
export function serverName(client: Client): void {
  addMarkup("beforeend", ".chat header h1", '<small id="server-name"></small>', STYLE);
  const label = find("#server-name", HTMLElement);
  const show = (text: string): void => {
    label.textContent = text;
  };
  client.hooks.open.push(() => {
    client.call("server-name").then(
      (name) => show(`Server ${name}`),
      () => show(""),
    );
  });
  client.hooks.close.push(() => show(""));
}

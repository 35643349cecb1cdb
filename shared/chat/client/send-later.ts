// This file runs in the browser.

import { find } from "../find.ts";
import { showTime } from "../page.ts";
import { me, meHooks } from "./account.ts";
import type { Client } from "./client.ts";
import { addMarkup } from "./markup.ts";
import { refresher } from "./refresher.ts";
import { refusedMessages } from "./refused.ts";

const MARKUP = `
<div id="later">
  <label for="delay">Send later</label>
  <select id="delay" autocomplete="off" disabled>
    <option value="">No, now</option>
    <option value="10">In 10 seconds</option>
    <option value="60">In a minute</option>
    <option value="3600">In an hour</option>
    <option value="86400">In a day</option>
  </select>
  <span id="later-note">Sign in to use this.</span>
  <ul id="waiting" aria-label="Waiting to be sent" tabindex="0" hidden></ul>
</div>`;

const STYLE = `
#later {
  grid-column: 1 / -1; display: flex; flex-wrap: wrap; align-items: center; gap: 0.3rem 0.5rem;
  margin-top: 0.6rem; color: var(--quiet); font-size: 0.8rem;
}
#delay {
  min-height: 1.9rem; padding: 0 0.5rem; border: 1px solid var(--edge); border-radius: 0.6rem;
  background: var(--card); color: var(--text); font: inherit;
}
#waiting { flex: 1 0 100%; width: 0; max-height: 4.4em; margin: 0; padding: 0; overflow-y: auto; }
#waiting li { overflow: hidden; text-overflow: ellipsis; white-space: nowrap; }
#waiting time { font-weight: 600; }
/* By now a phone has little room left for messages. */
@media (max-width: 34rem), (max-height: 34rem) {
  .chat #call-bar { display: none; }
  #later { gap: 0.1rem 0.4rem; margin-top: 0.3rem; font-size: 0.75rem; }
  #later label { font-size: inherit; }
  #delay { max-width: 6.2rem; padding: 0 0.2rem; }
  #waiting { max-height: 2.9em; }
  #waiting li { white-space: normal; overflow-wrap: anywhere; }
}`;

interface Waiting {
  room: string;
  message: string;
  sendAt: string;
}

/** The list of what is waiting, and a choice of delay, which kept-texts.ts keeps with its text. */
export function sendLater(client: Client): void {
  addMarkup("beforeend", "#composer", MARKUP, STYLE);
  const delay = find("#delay", HTMLSelectElement);
  const list = find("#waiting", HTMLUListElement);
  const readRefused = refusedMessages(client);
  let timer: ReturnType<typeof setTimeout> | undefined;

  function itemOf({ room, message, sendAt }: Waiting): HTMLLIElement {
    const [item, time] = [document.createElement("li"), document.createElement("time")];
    showTime(time, sendAt);
    item.append("Waits until ", time, `, for ${room}: ${message}`);
    return item;
  }

  const refresh = refresher(client, async () => {
    const { id } = me;
    const found = id === undefined ? [] : ((await client.call("waiting-messages")) as Waiting[]);
    if (id !== me.id) return;
    // What has stopped waiting was either sent or refused.
    readRefused();
    list.replaceChildren(...found.map(itemOf));
    list.hidden = found.length === 0;
    clearTimeout(timer);
    if (list.hidden) return;
    // The two clocks may differ, so it neither trusts the time fully nor asks without a pause.
    const wait = Date.parse(found[0].sendAt) - Date.now() + 200;
    timer = setTimeout(refresh, Math.min(Math.max(wait, 1000), 10_000));
  });

  let listedFor: string | undefined;
  meHooks.push(() => {
    delay.disabled = me.id === undefined;
    find("#later-note", HTMLElement).hidden = !delay.disabled;
    if (listedFor !== me.id) list.replaceChildren();
    list.hidden = !list.hasChildNodes();
    listedFor = me.id;
    refresh();
  });

  client.use(async (call, next) => {
    const result = await next(call);
    if (call.method === "send-later") refresh();
    return result;
  });
}

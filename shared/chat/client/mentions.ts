// This file runs in the browser.
import type { Message } from "../calls/messages.ts";
import { find } from "../find.ts";
import { me, meHooks } from "./account.ts";
import type { Client } from "./client.ts";
import { addMarkup } from "./markup.ts";
import { switchRoom } from "./moving.ts";
import { refresher } from "./refresher.ts";
import { showFailure } from "./view.ts";

type Mention = Pick<Message, "id" | "room" | "user" | "message">;

const MARKUP = `
<ul id="mentions" aria-label="Mentions" aria-live="polite" data-once></ul>
<template id="mention-template">
  <li>
    <p><b><bdi class="by"></bdi> mentioned you in <bdi class="where"></bdi>:</b> <bdi class="said"></bdi></p>
    <button type="button" class="go">Go there</button>
    <button type="button" class="seen">Dismiss</button>
  </li>
</template>`;

const STYLE = `
#mentions { flex: none; max-height: min(7rem, 13dvh); margin: 0; padding: 0; overflow-y: auto; list-style: none; }
#mentions:has(li + li) { border-bottom: 1px solid var(--edge); }
#mentions li {
  display: flex; align-items: center; gap: 0.4rem; padding: 0.45rem var(--side);
  border-bottom: 1px solid var(--line); background: var(--glow); font-size: 0.85rem;
}
#mentions p { flex: 1; min-width: 0; max-height: 2.9em; overflow: hidden; overflow-wrap: anywhere; }
#mentions button { min-height: 1.9rem; padding: 0 0.7rem; border-color: var(--line); border-radius: 1rem; }
@media (max-width: 34rem), (max-height: 34rem) {
  #mentions li { gap: 0.25rem; padding-block: 0.25rem; font-size: 0.75rem; }
  #mentions p { max-height: 4.35em; }
  #mentions button { padding: 0 0.45rem; }
}`;

/** A notice for each mention, until it is dismissed. It waits on the server for an absent member. */
export function mentionNotices(client: Client): void {
  addMarkup("beforebegin", "#history", MARKUP, STYLE);
  const list = find("#mentions", HTMLUListElement);
  const template = find("#mention-template", HTMLTemplateElement);
  // Notices are kept from one reading to the next, so that a screen reader says each once.
  const shown = new Map<string, HTMLLIElement>();

  function add({ id, room, user, message }: Mention): void {
    const item = find("li", HTMLLIElement, document.importNode(template.content, true));
    find(".by", HTMLElement, item).textContent = user;
    find(".where", HTMLElement, item).textContent = room;
    find(".said", HTMLElement, item).textContent = message;
    find(".go", HTMLButtonElement, item).onclick = () => switchRoom(client, room);
    find(".seen", HTMLButtonElement, item).onclick = () => {
      find("#history", HTMLElement).focus();
      client.call("mention-seen", { id }).catch(showFailure);
    };
    shown.set(id, item);
    list.prepend(item);
  }

  const refresh = refresher(client, async () => {
    const found = me.id === undefined ? [] : ((await client.call("mentions")) as Mention[]);
    for (const [id, item] of shown) {
      if (!found.some((each) => each.id === id) && shown.delete(id)) item.remove();
    }
    for (const mention of found.toReversed()) if (!shown.has(mention.id)) add(mention);
  });

  meHooks.push(refresh);
  // The server also says this when a message is deleted, or its room is closed to this account.
  client.methods.set("mentions-changed", refresh);
}

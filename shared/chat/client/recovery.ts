// This file runs in the browser. It connects step 9's two pieces to the client, and shows them.
import { find } from "../find.ts";
import { draftHooks, isHere, isMine, type Kept } from "../kept-texts.ts";
import type { Client } from "./client.ts";
import { addMarkup } from "./markup.ts";
import type { Backoff, Deliver, Outbox } from "./staying-connected.ts";

const OUTBOX_STYLE = `
#outbox {
  max-height: min(7rem, 12dvh); margin: 0; padding: 0 var(--side) 0.8rem; overflow-y: auto;
  list-style: none; overflow-wrap: anywhere; color: var(--quiet); outline-offset: -3px;
  animation: outbox-late 0.3s step-end;
}
#outbox:empty { display: none; }
#outbox li {
  width: fit-content; margin-top: 0.3rem; padding: 0.4rem 0.85rem;
  border: 1px dashed var(--edge); border-radius: 0.3rem 1rem 1rem;
}
#outbox li::after { content: "waiting"; margin-left: 0.6rem; font-size: 0.75rem; font-weight: 600; }
/* On a good line a message has left before the outbox would show. */
@keyframes outbox-late { from { max-height: 0; padding-bottom: 0; } }`;

export function reconnectWith(client: Client, backoff: Backoff): void {
  const status = find("#connection", HTMLElement);
  let reason = "Offline";
  client.methods.set("shutting-down", () => {
    reason = "The server has stopped";
  });
  client.hooks.open.push(() => {
    reason = "Offline";
    backoff.opened();
  });
  client.reconnect = () => {
    const ms = backoff.closed();
    status.textContent = `${reason}. Next try after ${(ms / 1000).toFixed(1)} s`;
    setTimeout(() => client.connect(), ms);
  };

  addMarkup("beforeend", "#call-bar", '<button type="button" id="cut">Cut the line</button>');
  find("#cut", HTMLButtonElement).addEventListener("click", () => client.drop());
}

export function sendThrough(client: Client, createOutbox: (deliver: Deliver) => Outbox): void {
  const sleepers: (() => void)[] = [];
  client.hooks.open.push(() => {
    for (const wake of sleepers.splice(0)) wake();
  });
  const outbox = createOutbox(async (letter) => {
    if (!client.isOpen) await new Promise<void>((wake) => sleepers.push(wake));
    return client.call("send-message", letter);
  });

  const markup = '<ul id="outbox" aria-label="Waiting to be sent" tabindex="0"></ul>';
  addMarkup("beforebegin", "#composer", markup, OUTBOX_STYLE);
  const waiting = find("#outbox", HTMLUListElement);
  client.send = (draft) => outbox.send(draft);
  draftHooks.push((kept) => {
    const sending = kept.filter((draft) => draft.state === "sending" && isMine(draft));
    waiting.replaceChildren(...sending.map(itemOf));
  });
  // A reload brings the texts back, but no longer sends them. Closing the tab loses them.
  addEventListener("beforeunload", (event) => waiting.hasChildNodes() && event.preventDefault());
}

function itemOf(draft: Kept): HTMLLIElement {
  const item = document.createElement("li");
  item.textContent = isHere(draft) ? draft.text : `For ${draft.room}: ${draft.text}`;
  item.dir = "auto";
  return item;
}

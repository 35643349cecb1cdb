// This file runs in the browser.
import { type Message, PAGE_SIZE } from "../calls/messages.ts";
import { find } from "../find.ts";
import type { Client } from "./client.ts";
import { addMarkup } from "./markup.ts";
import { showFailure, showMessage } from "./view.ts";

const MARKUP = '<button type="button" id="earlier" data-once hidden>Show earlier messages</button>';
const STYLE = `
#earlier {
  flex: none; align-self: center; min-height: 1.9rem; margin-bottom: 0.75rem; padding: 0 0.9rem;
  border-color: var(--line); border-radius: 1rem; background: var(--bubble); color: var(--text);
  font-size: 0.8rem;
}`;

/** How many pages one call of `loadBackTo` fetches at most. */
const MAX_PAGES = 50;

/** The position of the oldest message that is shown, if there may be more before it. */
let before: number | undefined;

/** A button above the messages, which fetches the page of history before them. */
export function earlierButton(client: Client): void {
  addMarkup("beforeend", "#history", MARKUP, STYLE);
  find("#earlier", HTMLElement).addEventListener("click", () =>
    loadPage(client).catch(showFailure),
  );
  document.addEventListener("room-changed", () => reach([], false));
  client.hooks.frame.push((frame) => {
    if (frame.command !== "history" || frame.room !== client.room || !frame.fresh) return;
    reach(frame.messages, frame.messages.length === PAGE_SIZE);
  });
}

/** Fetches page after page of this room, until all from `position` on is shown. */
export async function loadBackTo(client: Client, position: number): Promise<void> {
  const { room } = client;
  for (let pages = 0; room === client.room && before !== undefined && before > position; pages++) {
    if (pages === MAX_PAGES) throw new Error("That message is further back. Press again to go on.");
    await loadPage(client);
  }
}

async function loadPage(client: Client): Promise<void> {
  const asked = { room: client.room, before };
  const page = (await client.call("history", asked)) as { messages: Message[]; more: boolean };
  if (asked.room !== client.room || asked.before !== before) return;
  for (const message of page.messages.toReversed()) showMessage(client, message);
  reach(page.messages, page.more);
}

function reach(messages: Message[], more: boolean): void {
  before = more ? messages[0]?.position : undefined;
  const button = find("#earlier", HTMLElement);
  // A button that hides would drop the keyboard's place.
  if (!more && document.activeElement === button) find("#history", HTMLElement).focus();
  button.hidden = !more;
}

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
}
#history:has(#earlier:not([hidden])) .empty { display: none; }
/* The keys that lead to the first message bring the button into view too. */
#messages li:first-child { scroll-margin-top: 5rem; }`;

/** The position of the oldest message that is shown, if there may be more before it. */
let before: number | undefined;
/** For each page that is on its way, the ids of the messages that have changed meanwhile. */
const overtaking = new Set<Set<string>>();

/** A button above the messages, which fetches the page of history before them. */
export function earlierButton(client: Client): void {
  addMarkup("beforeend", "#history", MARKUP, STYLE);
  find("#earlier", HTMLElement).addEventListener("click", () =>
    loadPage(client).catch(showFailure),
  );
  document.addEventListener("room-changed", () => reach([], false));
  // It goes first, since it takes out of a frame what the list must not show.
  client.hooks.frame.unshift((frame) => {
    if (frame.command === "reactions" || frame.command === "deleted") noteChange(frame);
    if (frame.command !== "history" || frame.room !== client.room) return;
    if (frame.fresh) return reach(frame.messages, frame.messages.length === PAGE_SIZE);
    // Catching up brings every message that changed. An old one would stand above a gap.
    frame.messages.forEach(noteChange);
    frame.messages = frame.messages.filter(({ position }) => position >= (before ?? 0));
  });
}

async function loadPage(client: Client): Promise<void> {
  const asked = { room: client.room, before };
  const changed = new Set<string>();
  overtaking.add(changed);
  const reply = client.call("history", asked).finally(() => overtaking.delete(changed));
  const page = (await reply) as { messages: Message[]; more: boolean };
  if (asked.room !== client.room || asked.before !== before) return;
  if (page.messages.some(({ id }) => changed.has(id))) return loadPage(client);
  for (const message of page.messages.toReversed()) showMessage(client, message);
  reach(page.messages, page.more);
}

function noteChange({ id }: { id: string }): void {
  for (const changed of overtaking) changed.add(id);
}

function reach(messages: Message[], more: boolean): void {
  before = more ? messages[0]?.position : undefined;
  const button = find("#earlier", HTMLElement);
  // A button that hides would drop the keyboard's place.
  if (!more && document.activeElement === button) find("#history", HTMLElement).focus();
  button.hidden = !more;
}

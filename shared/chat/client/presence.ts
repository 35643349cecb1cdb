// This file runs in the browser.
import { find } from "../find.ts";
import { chatControls } from "../page.ts";
import type { Client } from "./client.ts";
import { addMarkup } from "./markup.ts";
import { refresher } from "./refresher.ts";

const MARKUP = `<p id="presence"><span id="here"></span> <span id="typing"></span></p>`;
const STYLE = `
#presence {
  display: flex; justify-content: space-between; gap: 1rem; min-height: 1.7rem;
  padding: 0 var(--side) 0.5rem; color: var(--quiet); font-size: 0.8rem;
}
#presence span { overflow: hidden; text-overflow: ellipsis; white-space: nowrap; }
#typing { color: var(--accent); font-style: italic; }
@media (max-width: 34rem), (max-height: 34rem) {
  #presence { min-height: 1.3rem; padding-bottom: 0.1rem; }
}`;

const TYPING_MS = 3000;
const NAMES_SHOWN = 5;

/** Shows who is here and who is typing, and tells the server about this page's own person. */
export function showPresence(client: Client): void {
  addMarkup("beforebegin", "#composer", MARKUP, STYLE);
  const { form, userBox, messageBox } = chatControls();
  const [hereLine, typingLine] = [find("#here", HTMLElement), find("#typing", HTMLElement)];
  const typingByName = new Map<string, boolean>();

  function draw(): void {
    const here = [...typingByName.keys()];
    const typing = here.filter((name) => typingByName.get(name) && name !== userBox.value);
    const verb = typing.length === 1 ? "is" : "are";
    hereLine.textContent = here.length > 0 ? `Here: ${listOf(here)}` : "";
    typingLine.textContent = typing.length > 0 ? `${listOf(typing)} ${verb} typing…` : "";
  }

  function forget(): void {
    typingByName.clear();
    draw();
  }
  client.hooks.close.push(forget);
  document.addEventListener("room-changed", forget);

  client.hooks.frame.push((frame) => {
    if (frame.command === "error" || frame.room !== client.room) return;
    if (frame.command === "history" && !frame.more) tell();
    if (frame.command !== "presence" && frame.command !== "presence-patch") return;
    if (frame.command === "presence") typingByName.clear();
    else for (const name of frame.left) typingByName.delete(name);
    const people = frame.command === "presence" ? frame.people : frame.changed;
    for (const { name, typing } of people) typingByName.set(name, typing);
    draw();
  });

  let typing = false;
  let stopped: ReturnType<typeof setTimeout> | undefined;

  // It is a call and no notification, because a lost "has stopped" would leave "is typing" for good.
  const tell = refresher(client, async () => {
    const user = userBox.value;
    if (user.trim()) await client.call("set-presence", { room: client.room, user, typing });
  });

  // Only starting and stopping are sent, and not every key.
  function setTyping(now: boolean): void {
    clearTimeout(stopped);
    if (now) stopped = setTimeout(() => setTyping(false), TYPING_MS);
    if (now === typing) return;
    typing = now;
    tell();
  }
  userBox.addEventListener("change", tell);
  messageBox.addEventListener("input", () => setTyping(messageBox.value !== ""));
  form.addEventListener("submit", () => setTyping(false));
  document.addEventListener("room-changed", () => setTyping(false));
}

function listOf(names: string[]): string {
  const more = names.length > NAMES_SHOWN ? ` and ${names.length - NAMES_SHOWN} more` : "";
  return names.slice(0, NAMES_SHOWN).join(", ") + more;
}

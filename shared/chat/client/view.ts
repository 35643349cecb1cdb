// This file runs in the browser.
import { CallError } from "../calls/call-error.ts";
import type { Message, ToPage } from "../calls/messages.ts";
import * as parts from "../chat-parts.ts";
import { finishSending, isMine, type Kept, startSending } from "../kept-texts.ts";
import {
  chatControls,
  find,
  newRow,
  type Row,
  showConnection,
  showNoAnswer,
  showProblem,
  showTime,
} from "../page.ts";
import type { Client } from "./client.ts";
import { keepGuestName } from "./guest-name.ts";
import { showLoading } from "./loading.ts";

const { form, userBox, list } = chatControls();
const rows = new Map<string, Row>();
/** The words of the last failure, if that was the store being away. */
let outage: string | undefined;

/** Each is called for every new row, so that a later step can add to it. */
export const rowHooks: ((row: Row, message: Message) => void)[] = [];

/** Shows the messages of the client's room, and sends what is typed. */
export function chatView(client: Client): void {
  client.hooks.open.push(() => showConnection("connected"));
  client.hooks.close.push(() => showConnection("offline"));
  client.hooks.frame.push((frame) => showFrame(client, frame));
  showLoading(client);
  keepGuestName(userBox);

  form.addEventListener("submit", async (event) => {
    event.preventDefault();
    const draft = startSending();
    showProblem("");
    const wasOpen = client.isOpen;
    try {
      await send(client, draft);
      finishSending(draft);
    } catch (error) {
      const code = error instanceof CallError && error.code;
      const gotNoAnswer = wasOpen && (code === "closed" || code === "timeout");
      const failure = gotNoAnswer || code === "unavailable" ? "unsure" : "refused";
      finishSending(draft, failure, gotNoAnswer ? undefined : wordsOf(error));
      if (!isMine(draft)) return;
      if (gotNoAnswer) showNoAnswer();
      else showFailure(error);
    }
  });
}

function send(client: Client, draft: Kept): Promise<unknown> {
  const { text: message, room, delay, key } = draft;
  if (!delay) return client.send({ user: userBox.value, message, room });
  return client.call("send-later", { message, room, seconds: Number(delay), key });
}

const wordsOf = (error: unknown): string => (error instanceof Error ? error.message : `${error}`);

export function showFailure(error: unknown): void {
  outage = error instanceof CallError && error.code === "unavailable" ? error.message : undefined;
  showProblem(wordsOf(error));
}

/** The socket stays open while the store is away, so it is news that shows it to be back. */
function endOutage(): void {
  if (outage && find("#problem", HTMLElement).textContent === outage) parts.showProblem("");
  outage = undefined;
}

export function clearMessages(): void {
  rows.clear();
  list.replaceChildren();
}

function showFrame(client: Client, frame: ToPage): void {
  if ("cursor" in frame) endOutage();
  if (frame.command === "error") showProblem(frame.error);
  else if (frame.room !== client.room) return;
  else if (frame.command === "new-message") showMessage(client, frame.message);
  else if (frame.command === "reactions") showCounts(frame);
  else if (frame.command === "deleted") removeRow(frame.id);
  else if (frame.command === "history") {
    if (frame.fresh) clearMessages();
    for (const message of frame.messages) showMessage(client, message);
  }
}

/** Shows a message in its place, or the new counts of one that is already there. */
export function showMessage(client: Client, message: Message): void {
  if (message.deleted) removeRow(message.id);
  else if (!rows.has(message.id)) addRow(client, message);
  showCounts(message);
}

function showCounts({ id, likes, dislikes }: Pick<Message, "id" | "likes" | "dislikes">): void {
  const row = rows.get(id);
  if (!row) return;
  row.likes.textContent = likes > 0 ? `${likes}` : "";
  row.dislikes.textContent = dislikes > 0 ? `${dislikes}` : "";
}

function addRow(client: Client, message: Message): void {
  const row = newRow();
  row.user.textContent = message.user;
  row.text.textContent = message.message;
  showTime(row.time, message.sentAt);
  const react = (reaction: string): Promise<void> =>
    client.call("react", { id: message.id, reaction }).then(() => showProblem(""), showFailure);
  row.likeButton.addEventListener("click", () => react("like"));
  row.dislikeButton.addEventListener("click", () => react("dislike"));
  row.reactions.hidden = false;
  row.element.dataset.position = `${message.position}`;
  rows.set(message.id, row);
  for (const hook of rowHooks) hook(row, message);

  const isLater = (other: Element | null): boolean =>
    Number(other?.getAttribute("data-position")) > message.position;
  let earlier = isLater(list.firstElementChild) ? null : list.lastElementChild;
  while (earlier && isLater(earlier)) earlier = earlier.previousElementSibling;
  if (earlier) earlier.after(row.element);
  else list.prepend(row.element);
}

function removeRow(id: string): void {
  const element = rows.get(id)?.element;
  // A button that goes would drop the keyboard's place.
  if (element?.contains(document.activeElement)) find("#history", HTMLElement).focus();
  element?.remove();
  rows.delete(id);
}

// This file runs in the browser.
import {
  chatControls,
  newRow,
  type Row,
  showNoAnswer,
  showProblem,
  showTime,
  takeDraft,
} from "../../shared/chat/page.ts";
import type { Message } from "./store.ts";

const { form, userBox, list } = chatControls();
const rows = new Map<string, Row>();

/** Shows a new message, or the new counts of one that is already there. */
export function showMessage(message: Message): void {
  if (!rows.has(message.id)) addRow(message);
  showCounts(message.id, message.likes, message.dislikes);
}

export function showCounts(id: string, likes: number, dislikes: number): void {
  const row = rows.get(id);
  if (!row) return;
  row.likes.textContent = likes > 0 ? `${likes}` : "";
  row.dislikes.textContent = dislikes > 0 ? `${dislikes}` : "";
}

function addRow(message: Message): void {
  const row = newRow();
  row.user.textContent = message.user;
  row.text.textContent = message.message;
  showTime(row.time, message.sentAt);
  const react = (reaction: string) => post("/react", { id: message.id, reaction });
  row.likeButton.addEventListener("click", () => react("like"));
  row.dislikeButton.addEventListener("click", () => react("dislike"));
  row.reactions.hidden = false;
  rows.set(message.id, row);
  list.append(row.element);
}

/** Sends what is typed. The message shows when it comes back, like anybody else's. */
export function sendOnSubmit(): void {
  form.addEventListener("submit", async (event) => {
    event.preventDefault();
    const draft = takeDraft();
    const sent = await post("/message", { user: userBox.value, message: draft.text });
    draft.finish(sent);
  });
}

async function post(path: string, body: object): Promise<boolean> {
  try {
    const headers = { "Content-Type": "application/json" };
    const response = await fetch(path, { method: "POST", headers, body: JSON.stringify(body) });
    showProblem(response.ok ? "" : `Not sent. ${await response.text()}`);
    return response.ok;
  } catch {
    showNoAnswer();
    return false;
  }
}

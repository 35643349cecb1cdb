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

export function showMessage(message: Message): void {
  const row = newRow();
  row.user.textContent = message.user;
  row.text.textContent = message.message;
  showTime(row.time, message.sentAt);
  // TODO 1: show `row.reactions`.
  // TODO 2: when one of its two buttons is pressed, tell the server.
  // TODO 3: show the message's two counts.
  // TODO 4: keep the row in a Map, which you make outside `showMessage`. Export another function
  // that finds a row there and changes its counts, for websocket.ts to call.
  // TODO 6: a poll may bring a message that already has a row. Do not make a second one.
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

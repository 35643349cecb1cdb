// This file runs in the browser.
import {
  chatControls,
  newRow,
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

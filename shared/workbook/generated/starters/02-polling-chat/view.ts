// This file runs in the browser.
import { chatControls, newRow, showProblem, showTime } from "../../shared/chat/page.ts";
import type { Message } from "./store.ts";

const { form, userBox, messageBox, list } = chatControls();

export function showMessage(message: Message): void {
  // TODO 5: fill a new row with the name, the text and the time, and add it to the list.
}

export function sendOnSubmit(): void {
  form.addEventListener("submit", async (event) => {
    // Without this, the browser would send the form itself and load the page again.
    event.preventDefault();
    // TODO 7: send the name and the message to POST /message. If that fails, say so, and let the
    // person keep what they typed.
  });
}

// This file runs in the browser.
import { readFromTab, storeInTab } from "../tab-storage.ts";

const STORED_AS = "chat-name";

/** Keeps a guest's name through a reload. Each tab has its own, so two tabs can be two people. */
export function keepGuestName(box: HTMLInputElement): void {
  box.value ||= readFromTab(STORED_AS, "");
  // The box is read-only while it shows an account's name, which a guest may not use.
  const store = (): void => storeInTab(STORED_AS, box.readOnly ? "" : box.value);
  box.addEventListener("input", store);
  box.addEventListener("change", store);
}

// This file runs in the browser.
import { find } from "../find.ts";
import type { Client } from "./client.ts";

const line = find("#history .empty", HTMLElement);
const WORDS = {
  loading: "Loading…",
  failed: "This room could not be loaded.",
  loaded: line.textContent,
};

/** Whether the history of the room that is shown has come. */
let roomState: keyof typeof WORDS = "loading";

export function setRoomState(state: typeof roomState): void {
  roomState = state;
  line.textContent = WORDS[state];
}

/** A list with no messages is called empty only when the server has said so. */
export function showLoading(client: Client): void {
  const fail = (): void => {
    if (roomState === "loading") setRoomState("failed");
  };
  setRoomState("loading");
  client.hooks.close.push(fail);
  client.hooks.frame.push((frame) => {
    if (frame.command === "error") fail();
    if (frame.command === "history" && frame.room === client.room) setRoomState("loaded");
  });
}

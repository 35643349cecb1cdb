// This file runs in the browser.
import { LOBBY } from "../calls/messages.ts";

/** It only decides what to show: the server decides who may enter. */
export const looksPrivate = (room: string): boolean => /^private-/i.test(room);

export function roomInAddress(): string {
  return new URLSearchParams(location.search).get("room") || LOBBY;
}

/** After `pushState`, Back leads to the room before. After `replaceState`, it does not. */
export function putInAddress(room: string, how: "pushState" | "replaceState"): void {
  if (room === roomInAddress()) return;
  const address = new URL(location.href);
  if (room === LOBBY) address.searchParams.delete("room");
  else address.searchParams.set("room", room);
  history[how](null, "", address.href);
}

// This file runs in the browser.
import { LOBBY } from "../calls/messages.ts";
import { nameKey } from "../calls/name-key.ts";
import { isPrivate, MAX_ROOMS_LISTED } from "../calls/rooms.ts";

/** The listed room that a person means by `typed`, whatever its capitals, or else `typed` itself. */
export function roomMeant(typed: string, listed: string[]): string {
  // A room with this very name may be missing from a full list.
  const mayExist = listed.length >= MAX_ROOMS_LISTED && !isPrivate(typed);
  if (mayExist || listed.includes(typed)) return typed;
  return listed.find((name) => nameKey(name) === nameKey(typed)) ?? typed;
}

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

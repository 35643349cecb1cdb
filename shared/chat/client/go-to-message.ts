// This file runs in the browser.
import type { Message } from "../calls/messages.ts";
import type { Client } from "./client.ts";
import { loadBackTo } from "./earlier.ts";
import { roomState } from "./loading.ts";
import { switchRoom } from "./moving.ts";
import { rowOf } from "./view.ts";

type Place = Pick<Message, "id" | "room" | "position">;

/** Opens a message's room, and scrolls to it. Gives false if the page did not get to that room. */
export async function goToMessage(client: Client, { id, room, position }: Place): Promise<boolean> {
  await switchRoom(client, room);
  if (client.room === room && roomState === "loaded") await loadBackTo(client, position);
  if (client.room !== room) return false;
  if (roomState !== "loaded") throw new Error("That room is not loaded yet. Try again.");
  const element = rowOf(id)?.element;
  if (!element) throw new Error("That message is no longer there.");
  element.tabIndex = -1;
  element.focus({ preventScroll: true });
  element.scrollIntoView({ block: "center" });
  return true;
}

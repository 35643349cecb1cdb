// This file runs in the browser. It takes the page from one room to another.
import { CallError, isTemporary } from "../calls/call-error.ts";
import { LOBBY } from "../calls/messages.ts";
import { find } from "../find.ts";
import { changeDraftRoom } from "../kept-texts.ts";
import { chatControls, showProblem } from "../page.ts";
import type { Client } from "./client.ts";
import { setRoomState } from "./loading.ts";
import { putInAddress, roomInAddress } from "./room-name.ts";
import { clearMessages, showFailure } from "./view.ts";

/** Leaves the room that is shown, and joins another. If that is refused, it goes back. */
export async function switchRoom(client: Client, room: string, orElse = client.room) {
  if (room === client.room) return;
  showProblem("");
  putInAddress(room, "pushState");
  changeDraftRoom(room);
  await move(client, room, orElse);
}

/** Begins in the room that the address names, and follows Back, Forward and the server's word. */
export function followRooms(client: Client): void {
  void switchRoom(client, roomInAddress());
  addEventListener("popstate", () => switchRoom(client, roomInAddress()));

  let firstRoom = client.room;
  client.hooks.connecting.push(() => {
    firstRoom = client.room;
  });
  client.hooks.frame.push((frame) => {
    if (frame.command === "removed" && frame.room === client.room) {
      showProblem("You are no longer a member of that room.");
      void sendAway(client, LOBBY);
    } else if (frame.command === "error" && firstRoom === client.room) {
      // This page sends no `command`, so what was refused is the room in the socket's address.
      void sendAway(client, LOBBY);
    }
  });
}

/** A move that the person did not choose. */
async function sendAway(client: Client, room: string): Promise<void> {
  if (room === client.room) return;
  // They may be in the middle of a sentence, and its end must not go to another room.
  if (document.activeElement === chatControls().messageBox) find("#history", HTMLElement).focus();
  putInAddress(room, "replaceState");
  changeDraftRoom(room, { isForced: true });
  await move(client, room, LOBBY);
}

async function move(client: Client, room: string, orElse: string): Promise<void> {
  const from = client.room;
  Object.assign(client, { room, cursor: "" });
  clearMessages();
  setRoomState("loading");
  document.dispatchEvent(new Event("room-changed"));
  // The next socket joins `client.room` by itself. One that is opening has asked for the old room.
  if (!client.isOpen) return client.drop();

  client.call("leave", { room: from }).catch((error) => startOverIfPassing(client, error));
  try {
    await client.call("join", { room });
  } catch (error) {
    if (client.room !== room) return;
    setRoomState("failed");
    if (startOverIfPassing(client, error)) return;
    showFailure(error);
    await sendAway(client, orElse);
  }
}

/** Nobody knows which rooms this socket is in now. A new one is in the right one, and no other. */
function startOverIfPassing(client: Client, error: unknown): boolean {
  const code = error instanceof CallError && error.code;
  if (!isTemporary(error) && code !== "internal") return false;
  if (code !== "closed") client.drop();
  return true;
}

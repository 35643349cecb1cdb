import { CallError } from "../../shared/chat/calls/call-error.ts";
import { presence } from "../../shared/chat/service/presence.ts";
import { roomHooks, roomMethods } from "../../shared/chat/service/room-methods.ts";
import type { Elsewhere } from "../../shared/chat/service/room-pieces.ts";
import type { Service } from "../../shared/chat/service/service.ts";
import { createBroadcast } from "./broadcast.ts";
import { createTicker, onePerName, patchBetween } from "./presence.ts";
import { createRooms } from "./rooms.ts";

export function roomsAndPresence(service: Service, elsewhere?: Elsewhere): void {
  service.deliver = createBroadcast();
  roomMethods(service);
  presence(service, createRooms(), { onePerName, patchBetween, createTicker }, elsewhere);

  roomHooks(service, "shouting", {
    publish: ({ message }) => ({ message: String(message).toUpperCase() }),
  });
  roomHooks(service, "silence", {
    publish() {
      throw new CallError("forbidden", "Nobody speaks in this room.");
    },
  });
}

import { LOBBY } from "../calls/messages.ts";
import { isPrivate, type ListedRoom, MAX_ROOMS_LISTED } from "../calls/rooms.ts";
import type { Service } from "./service.ts";

/** From step 11, an interceptor adds the caller's private rooms. No caller can send them. */
type Params = { privateRooms?: string[] };

/** Adds the method `rooms`. `inUse` gives the rooms that sockets are in. */
export function roomList(
  service: Service,
  inUse: () => string[],
  peopleIn: (room: string) => number,
): void {
  async function firstRooms(isOpen: (room: string) => boolean): Promise<string[]> {
    // The store gives private rooms too, so it is asked for more until enough others are found.
    for (let limit = MAX_ROOMS_LISTED; ; limit *= 4) {
      const withHistory = await service.store.rooms(limit);
      const names = [...new Set([LOBBY, ...inUse(), ...withHistory])].filter(isOpen);
      const isEnough = names.length >= MAX_ROOMS_LISTED || withHistory.length < limit;
      if (isEnough) return names.slice(0, MAX_ROOMS_LISTED);
    }
  }

  service.method("rooms", {}, async ({ privateRooms }: Params): Promise<ListedRoom[]> => {
    const open = await firstRooms((room) => !(privateRooms && isPrivate(room)));
    return [...open, ...(privateRooms ?? [])].map((name) => ({ name, people: peopleIn(name) }));
  });
}

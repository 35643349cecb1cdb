import { LOBBY } from "../calls/messages.ts";
import { nameKey } from "../calls/name-key.ts";
import { type ListedRoom, MAX_ROOM_NAME_LENGTH, MAX_ROOMS_LISTED } from "../calls/rooms.ts";
import { isPrivate } from "./access.ts";
import { optional, text } from "./params.ts";
import type { Service } from "./service.ts";

/** Interceptors add the rooms with hooks, and the caller's private rooms. No caller can send them. */
type Params = { like?: string; hookedRooms?: string[]; privateRooms?: string[] };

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

  /** The spellings of one name, with the one that has the best claim to it first. */
  async function roomsLike(like: string, { hookedRooms = [], privateRooms }: Params) {
    if (privateRooms && isPrivate(like)) return privateRooms.filter(isLike(like));
    const withHistory = await service.store.rooms(Number.MAX_SAFE_INTEGER);
    const names = new Set([LOBBY, ...hookedRooms, ...withHistory, ...inUse()]);
    return [...names].filter(isLike(like)).slice(0, MAX_ROOMS_LISTED);
  }

  async function namesFor(params: Params): Promise<string[]> {
    const { like, privateRooms } = params;
    if (like !== undefined) return roomsLike(like, params);
    const open = await firstRooms((room) => !(privateRooms && isPrivate(room)));
    return [...open, ...(privateRooms ?? [])];
  }

  const like = optional(text(MAX_ROOM_NAME_LENGTH));
  service.method("rooms", { like }, async (params): Promise<ListedRoom[]> => {
    return (await namesFor(params)).map((name) => ({ name, people: peopleIn(name) }));
  });
}

function isLike(name: string): (other: string) => boolean {
  const key = nameKey(name);
  return (other) => nameKey(other) === key;
}

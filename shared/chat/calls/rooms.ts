// What the page and the server both know about rooms.
import { nameKey } from "./name-key.ts";

export const MAX_ROOM_NAME_LENGTH = 256;
export const MAX_ROOMS_PER_CONNECTION = 100;
export const MAX_ROOMS_LISTED = 100;
/** The time from one tick to the next. A room gets at most one patch on each. */
export const TICK_MS = 100;

/** The name says it, so a room is never public for a moment, and no public room can be seized. */
export function isPrivate(room: string): boolean {
  return nameKey(room).startsWith("private-");
}

export interface Person {
  name: string;
  typing: boolean;
}

export interface Patch {
  /** Who has come, or has started or stopped typing. */
  changed: Person[];
  /** The names of those who have gone. */
  left: string[];
}

export type PresenceFrame =
  | { command: "presence"; room: string; people: Person[] }
  | ({ command: "presence-patch"; room: string } & Patch)
  | { command: "removed"; room: string };

export interface ListedRoom {
  name: string;
  /** How many people are in it now. */
  people: number;
}

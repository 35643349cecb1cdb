import type { Person } from "../../shared/chat/calls/rooms.ts";
import type { Member, Rooms } from "../../shared/chat/service/room-pieces.ts";

/** Keeps track of who is in which room. */
export function createRooms(): Rooms {
  // TODO 1: Keep each room's members here, with the person of each. Users choose the rooms' names.

  function set(room: string, member: Member, person?: Person): void {
    // TODO 1: Put the member in the room, or change its person. The first member makes the room.
  }

  function leave(room: string, member: Member): void {
    // TODO 2: Take the member out, if it is in. The room goes with its last member.
  }

  function peopleIn(room: string): Person[] {
    // TODO 1: Leave out the members that have no person.
    return [];
  }

  function names(): string[] {
    // TODO 1: Give the name of each room that has a member.
    return [];
  }

  return { set, leave, peopleIn, names };
}

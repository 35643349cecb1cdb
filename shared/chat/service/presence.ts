import { CallError } from "../calls/call-error.ts";
import { LOBBY } from "../calls/messages.ts";
import type { Person } from "../calls/rooms.ts";
import { MAX_NAME_LENGTH } from "../limits.ts";
import { flag, text } from "./params.ts";
import { roomList } from "./room-list.ts";
import { roomName } from "./room-methods.ts";
import type { Elsewhere, PresencePieces, Rooms } from "./room-pieces.ts";
import type { Service } from "./service.ts";

/** Tells each room who is in it: a snapshot on joining, and then a patch on each tick with news. */
export function presence(
  service: Service,
  rooms: Rooms,
  { onePerName, patchBetween, createTicker }: PresencePieces,
  elsewhere?: Elsewhere,
): void {
  const { audiences } = service;
  /** What each room was last told. A room with nobody in it has no entry. */
  const told = new Map<string, Person[]>();
  /** The rooms to look at on the next tick, and whether the change was on this server. */
  const changed = new Map<string, boolean>();

  const askForTick = createTicker(() => {
    for (const [room, changedHere] of changed) {
      const here = rooms.peopleIn(room);
      if (changedHere) elsewhere?.announce(room, here);
      const people = onePerName([...here, ...(elsewhere?.peopleIn(room) ?? [])]);
      const patch = patchBetween(told.get(room) ?? [], people);
      if (patch) service.deliver(audiences.of(room), { command: "presence-patch", room, ...patch });
      if (people.length > 0) told.set(room, people);
      else told.delete(room);
    }
    changed.clear();
  });

  function noteChange(room: string, here: boolean): void {
    changed.set(room, here || changed.get(room) === true);
    askForTick();
  }
  elsewhere?.listen((room) => noteChange(room, false));

  audiences.hooks.entered.push((connection, room) => {
    rooms.set(room, connection);
    // The snapshot is the last tick's list, not the newest, because the next patch starts there.
    const people = told.get(room) ?? [];
    // In a lobby where nobody uses presence, a client of part one gets only frames that it knows.
    if (room !== LOBBY || people.length > 0) connection.send({ command: "presence", room, people });
  });
  audiences.hooks.left.push((connection, room) => {
    rooms.leave(room, connection);
    noteChange(room, true);
  });

  const params = { room: roomName, user: text(MAX_NAME_LENGTH), typing: flag };
  service.method("set-presence", params, ({ room, user, typing }, { connection }) => {
    if (!connection || !audiences.of(room).has(connection)) {
      throw new CallError("invalid-request", "Only a socket that has joined the room can do that.");
    }
    rooms.set(room, connection, { name: user, typing });
    noteChange(room, true);
  });

  service.method("who", { room: roomName }, ({ room }) => told.get(room) ?? []);

  roomList(
    service,
    () => [...rooms.names(), ...(elsewhere?.names() ?? [])],
    (room) => told.get(room)?.length ?? 0,
  );
}

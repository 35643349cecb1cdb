import { CallError } from "../calls/call-error.ts";
import { LOBBY } from "../calls/messages.ts";
import { MAX_ROOM_NAME_LENGTH, MAX_ROOMS_PER_CONNECTION } from "../calls/rooms.ts";
import type { JsonObject } from "../json.ts";
import type { Connection } from "./connection.ts";
import { validate } from "./interceptors.ts";
import { cursor, invalid, type Rule, text } from "./params.ts";
import type { Caller, Service } from "./service.ts";

const nameOfRightLength = text(MAX_ROOM_NAME_LENGTH);

export const roomName: Rule<string> = (value, name) => {
  const room = nameOfRightLength(value ?? LOBBY, name);
  // An address cannot carry half a character, and a database cannot keep every control code.
  if (/[\p{Cc}\p{Cs}]/u.test(room))
    throw invalid(`"${name}" has a character that cannot be shown.`);
  return room;
};

/** Lets a socket be in any rooms, and not only in the lobby. */
export function roomMethods(service: Service): void {
  service.roomRule = roomName;

  service.method("join", { room: roomName, since: cursor }, ({ room, since }, caller) => {
    const connection = socketOf(caller);
    if (connection.rooms.size >= MAX_ROOMS_PER_CONNECTION && !connection.rooms.has(room)) {
      const reason = `A connection can be in at most ${MAX_ROOMS_PER_CONNECTION} rooms.`;
      throw new CallError("forbidden", reason);
    }
    return service.audiences.add(connection, room, since);
  });

  service.method("leave", { room: roomName }, ({ room }, caller) => {
    service.audiences.remove(socketOf(caller), room);
  });
}

function socketOf({ connection }: Caller): Connection {
  if (connection) return connection;
  throw new CallError("invalid-request", "Only a socket can join or leave.");
}

/** Throws a `CallError` to refuse. Gives the params to change, or nothing to let the call go by. */
export type RoomHook = (
  params: JsonObject,
  caller: Caller,
) => JsonObject | undefined | Promise<JsonObject | undefined>;

const ACTIONS = new Map<string, "join" | "leave" | "publish">([
  ["join", "join"],
  ["leave", "leave"],
  ["send-message", "publish"],
]);

/** Adds hooks for one room. They are one more interceptor, so they cover every way in. */
export function roomHooks(
  service: Service,
  room: string,
  hooks: { join?: RoomHook; leave?: RoomHook; publish?: RoomHook },
): void {
  const checkAgain = validate(service);
  service.use((call, next) => {
    const action = call.params.room === room ? ACTIONS.get(call.method) : undefined;
    const hook = action && hooks[action];
    if (!hook) return next(call);
    return Promise.resolve(hook(call.params, call.caller)).then((changes) =>
      checkAgain({ ...call, params: { ...call.params, ...changes } }, next),
    );
  });
}

// The guard sees calls, and a socket that only listens makes none.
import { isPrivate } from "./access.ts";
import type { AccountStore } from "./account-store.ts";
import type { Connection } from "./connection.ts";
import type { Identity } from "./identity.ts";
import type { Service } from "./service.ts";

/** Tells a former member at once, without waiting for the room's next news. */
export function removeFormerMembers(
  service: Service,
  accounts: AccountStore,
  identity: Identity,
): void {
  identity.rechecks.push(async (connection) => {
    for (const room of [...connection.rooms.keys()].filter(isPrivate)) {
      await staysIn(service, accounts, connection, room);
    }
  });
}

/** Reads whether a socket's account is a member. If it is not, takes the socket out of the room. */
export async function staysIn(
  service: Service,
  accounts: AccountStore,
  connection: Connection,
  room: string,
): Promise<boolean> {
  const { accountId } = connection.caller;
  const join = connection.rooms.get(room);
  if (accountId !== undefined && (await accounts.isMember(room, accountId))) return true;
  if (!connection.rooms.has(room)) return false;
  // It has joined anew since the question was asked, so the answer may be out of date.
  if (connection.rooms.get(room) !== join) return staysIn(service, accounts, connection, room);
  service.audiences.remove(connection, room);
  connection.send({ command: "removed", room });
  return false;
}

// The guard sees calls, and a socket that only listens makes none.
import { isPrivate } from "./access.ts";
import type { AccountStore } from "./account-store.ts";
import type { Connection } from "./connection.ts";
import type { Identity } from "./identity.ts";
import type { Service } from "./service.ts";

/** Takes a socket out of each private room that its account was removed from. */
export function removeFormerMembers(
  service: Service,
  accounts: AccountStore,
  identity: Identity,
): void {
  async function removeIfOut(connection: Connection, room: string): Promise<void> {
    const { accountId } = connection.caller;
    if (accountId === undefined || (await accounts.isMember(room, accountId))) return;
    if (!connection.rooms.has(room)) return;
    service.audiences.remove(connection, room);
    connection.send({ command: "removed", room });
  }
  identity.rechecks.push(async (connection) => {
    for (const room of [...connection.rooms.keys()].filter(isPrivate)) {
      await removeIfOut(connection, room);
    }
  });

  service.use(async (call, next) => {
    const result = await next(call);
    const { connection } = call.caller;
    // The member may have been removed after the guard said yes, and before the join began.
    const room = String(call.params.room);
    if (call.method === "join" && connection && isPrivate(room)) {
      await removeIfOut(connection, room).catch(() => connection.close(1013, "unavailable"));
    }
    return result;
  });
}

// First read what is to be sent, then the right to it, and only then send. A right that ended before
// a message was committed is seen to have ended, however late the signal about it comes.
import { isJsonObject } from "../json.ts";
import { isPrivate } from "./access.ts";
import type { AccountStore } from "./account-store.ts";
import type { Connection } from "./connection.ts";
import { closeUnchecked, type Identity } from "./identity.ts";
import { staysIn } from "./removal.ts";
import type { Service } from "./service.ts";

/** A private room's history, news or presence is for its members. */
function privateRoomOf(frame: object): string | undefined {
  if (!isJsonObject(frame) || frame.command === "removed") return undefined;
  return typeof frame.room === "string" && isPrivate(frame.room) ? frame.room : undefined;
}

/** Those frames need a session too, and so does a notification. A public room's news needs none. */
function needsSession(frame: object): boolean {
  return "method" in frame ? frame.method !== "shutting-down" : privateRoomOf(frame) !== undefined;
}

/** Makes each frame that needs a right wait until that right has been read again. */
export function checkBeforeSending(
  service: Service,
  accounts: AccountStore,
  identity: Identity,
): void {
  let deliver = service.deliver;
  /** While one frame waits, all the later ones for that socket wait behind it. */
  const waiting = new Map<Connection, object[]>();
  /** These are closing. A frame has been kept from each, so a later one would leave a gap. */
  const stopped = new WeakSet<Connection>();

  function deliverChecked(connections: Iterable<Connection>, frame: object): void {
    const needsCheck = needsSession(frame);
    if (!needsCheck && waiting.size === 0) {
      deliver(connections, frame);
      return;
    }
    const atOnce: Connection[] = [];
    for (const connection of connections) {
      const isSignedIn = connection.caller.accountId !== undefined;
      if (waiting.has(connection) || (needsCheck && isSignedIn)) hold(connection, frame);
      else atOnce.push(connection);
    }
    if (atOnce.length > 0) deliver(atOnce, frame);
  }

  /** One check runs at a time for a socket. The frames that come meanwhile share the next. */
  function hold(connection: Connection, frame: object): void {
    const frames = waiting.get(connection) ?? [];
    waiting.set(connection, frames);
    if (frames.push(frame) > 1) return;
    const round = connection.checked.then(async () => {
      await release(connection).catch(console.error);
      if (connection.checked === round) waiting.delete(connection);
    });
    connection.checked = round;
  }

  async function release(connection: Connection): Promise<void> {
    // Only the frames that are here before the check begins may pass on its word.
    const batch = waiting.get(connection)?.splice(0) ?? [];
    const isAllowed = await check(connection, batch);
    waiting.set(connection, waiting.get(connection)?.filter(isAllowed) ?? []);
    for (const frame of batch.filter(isAllowed)) deliver([connection], frame);
  }

  /** Gives a function that says which frames this socket may have. */
  async function check(connection: Connection, batch: object[]) {
    const lost = new Set<string | undefined>();
    try {
      if (batch.some(needsSession) && !(await identity.isStillSignedIn(connection.caller))) {
        stopped.add(connection);
      }
      for (const room of new Set(batch.map(privateRoomOf))) {
        if (room === undefined || stopped.has(connection)) continue;
        if (!(await staysIn(service, accounts, connection, room))) lost.add(room);
      }
    } catch (error) {
      stopped.add(connection);
      closeUnchecked(connection, error);
    }
    return (frame: object): boolean =>
      stopped.has(connection) ? !needsSession(frame) : !lost.has(privateRoomOf(frame));
  }

  // By the start, every step has had its turn to replace `deliver`.
  service.hooks.start.push(() => {
    deliver = service.deliver;
    service.deliver = deliverChecked;
  });
}

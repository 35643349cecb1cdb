import { CallError } from "../calls/call-error.ts";
import { isPrivate } from "./access.ts";
import { accountName, noSuchAccount } from "./account-methods.ts";
import { type AccountStore, nameKey } from "./account-store.ts";
import type { Identity } from "./identity.ts";
import { invalid, type Rule } from "./params.ts";
import { removeFormerMembers } from "./removal.ts";
import { roomName } from "./room-methods.ts";
import type { Service } from "./service.ts";

const MAX_PRIVATE_LISTED = 1000;

const room: Rule<string> = (value, field) => {
  const name = roomName(value, field);
  if (isPrivate(name)) return name;
  throw invalid('The name of a private room begins with "private-".');
};

/** Making private rooms and choosing their members. The guard keeps everyone else out. */
export function privateRooms(service: Service, accounts: AccountStore, identity: Identity): void {
  service.method("create-room", { room }, async ({ room }, { accountId }) => {
    if (accountId === undefined) throw new CallError("unauthenticated", "A room needs an owner.");
    if (await accounts.addPrivateRoom({ name: room, ownerId: accountId })) return;
    throw new CallError("conflict", "There is a room with that name, or one that looks like it.");
  });

  service.method("add-member", { room, name: accountName }, async ({ room, name }) => {
    const account = await accounts.findAccount(nameKey(name));
    if (!account) throw noSuchAccount();
    if (!(await accounts.findPrivateRoom(room))) throw new CallError("not-found", "No such room.");
    await accounts.addMember(room, account.id);
  });

  service.method("remove-member", { room, name: accountName }, async ({ room, name }) => {
    const account = await accounts.findAccount(nameKey(name));
    if (!account) throw noSuchAccount();
    const isOwner = (await accounts.findPrivateRoom(room))?.ownerId === account.id;
    if (isOwner) throw new CallError("conflict", "A room's owner stays in it.");
    if (await accounts.removeMember(room, account.id)) return;
    throw new CallError("not-found", `${account.name} is not a member of that room.`);
  });

  service.method("members", { room }, async ({ room }) =>
    (await accounts.membersOf(room)).sort(
      (a, b) => Number(b.owner) - Number(a.owner) || a.id.localeCompare(b.id),
    ),
  );

  removeFormerMembers(service, accounts, identity);

  // Even the name of a private room is for its members only.
  service.use(async (call, next) => {
    if (call.method !== "rooms") return next(call);
    const { accountId } = call.caller;
    const own = accountId === undefined ? [] : await accounts.roomsOf(accountId);
    const privateRooms = own.slice(0, MAX_PRIVATE_LISTED).sort();
    return next({ ...call, params: { ...call.params, privateRooms } });
  });
}

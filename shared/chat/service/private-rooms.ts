import { CallError } from "../calls/call-error.ts";
import type { ListedRoom } from "../calls/rooms.ts";
import { isPrivate } from "./access.ts";
import { accountName, noSuchAccount } from "./account-methods.ts";
import { type AccountStore, nameKey } from "./account-store.ts";
import type { Identity } from "./identity.ts";
import { invalid, type Rule } from "./params.ts";
import { removeFormerMembers } from "./removal.ts";
import { roomName } from "./room-methods.ts";
import type { Service } from "./service.ts";

const MAX_PRIVATE_ROOMS = 100;

const room: Rule<string> = (value, field) => {
  const name = roomName(value, field);
  if (isPrivate(name)) return name;
  throw invalid('The name of a private room begins with "private-".');
};

/** Making private rooms and choosing their members. The guard keeps everyone else out. */
export function privateRooms(service: Service, accounts: AccountStore, identity: Identity): void {
  async function needsSpace(accountId: string): Promise<void> {
    if ((await accounts.roomsOf(accountId)).length < MAX_PRIVATE_ROOMS) return;
    throw new CallError("forbidden", `Nobody can be in over ${MAX_PRIVATE_ROOMS} private rooms.`);
  }

  service.method("create-room", { room }, async ({ room }, { accountId }) => {
    if (accountId === undefined) throw new CallError("unauthenticated", "A room needs an owner.");
    await needsSpace(accountId);
    if (await accounts.addPrivateRoom({ name: room, ownerId: accountId })) return;
    throw new CallError("conflict", "There is a room with that name.");
  });

  service.method("add-member", { room, name: accountName }, async ({ room, name }) => {
    const account = await accounts.findAccount(nameKey(name));
    if (!account) throw noSuchAccount();
    if (!(await accounts.findPrivateRoom(room))) throw new CallError("not-found", "No such room.");
    if (await accounts.isMember(room, account.id)) return;
    await needsSpace(account.id);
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

  service.use(async (call, next) => {
    const result = await next(call);
    if (call.method !== "rooms") return result;
    return withOwnRooms(result as ListedRoom[], call.caller.accountId);
  });

  /** Even the name of a private room is for its members only. */
  async function withOwnRooms(rooms: ListedRoom[], accountId?: string): Promise<ListedRoom[]> {
    const own = accountId === undefined ? [] : await accounts.roomsOf(accountId);
    const listed = (name: string): ListedRoom =>
      rooms.find((each) => each.name === name) ?? { name, people: 0 };
    return [...rooms.filter(({ name }) => !isPrivate(name)), ...own.sort().map(listed)];
  }
}

import {
  type Account,
  type AccountStore,
  MAX_OWNED_ROOMS,
  nameKey,
  type PrivateRoom,
  type Session,
  tooManyRooms,
} from "./account-store.ts";

/** Forgets everything when the server stops. */
export function memoryAccountStore(): AccountStore {
  const accounts = new Map<string, Account>();
  const sessions = new Map<string, Session>();
  const privateRooms = new Map<string, PrivateRoom>();
  const roomKeys = new Set<string>();
  const roomsByAccount = new Map<string, Set<string>>();
  const listeners = new Set<(accountId: string) => void>();

  function wake(accountId: string): void {
    for (const listener of listeners) listener(accountId);
  }

  function addMember(room: string, accountId: string): void {
    roomsByAccount.set(accountId, (roomsByAccount.get(accountId) ?? new Set<string>()).add(room));
  }

  /** The account's rooms that it owns, or those that it does not. */
  function roomsOf(accountId: string, owned: boolean): string[] {
    const rooms = [...(roomsByAccount.get(accountId) ?? [])];
    return rooms.filter((name) => (privateRooms.get(name)?.ownerId === accountId) === owned);
  }

  return {
    async addAccount(account) {
      if (accounts.has(account.id)) return false;
      accounts.set(account.id, { ...account });
      return true;
    },
    findAccount: async (id) => accounts.get(id),
    async setRole(id, role) {
      const account = accounts.get(id);
      if (!account) return false;
      accounts.set(id, { ...account, role });
      wake(id);
      return true;
    },
    hasModerator: async () => [...accounts.values()].some(({ role }) => role === "moderator"),

    async addSession(session) {
      sessions.set(session.tokenHash, { ...session });
    },
    findSession: async (tokenHash) => sessions.get(tokenHash),
    async removeSession(tokenHash) {
      const session = sessions.get(tokenHash);
      sessions.delete(tokenHash);
      if (session) wake(session.accountId);
    },
    async removeExpiredSessions(now) {
      for (const [key, { expiresAt }] of sessions) if (expiresAt <= now) sessions.delete(key);
    },

    async addPrivateRoom(room) {
      if (roomsOf(room.ownerId, true).length >= MAX_OWNED_ROOMS) throw tooManyRooms();
      if (roomKeys.has(nameKey(room.name))) return false;
      roomKeys.add(nameKey(room.name));
      privateRooms.set(room.name, { ...room });
      addMember(room.name, room.ownerId);
      return true;
    },
    findPrivateRoom: async (name) => privateRooms.get(name),
    addMember: async (room, accountId) => addMember(room, accountId),
    async removeMember(room, accountId) {
      if (!roomsByAccount.get(accountId)?.delete(room)) return false;
      wake(accountId);
      return true;
    },
    isMember: async (room, accountId) => roomsByAccount.get(accountId)?.has(room) ?? false,
    membersOf: async (room) =>
      [...accounts.values()]
        .filter(({ id }) => roomsByAccount.get(id)?.has(room))
        .map(({ id, name }) => ({ id, name, owner: id === privateRooms.get(room)?.ownerId })),
    roomsOf: async (accountId) => [...roomsOf(accountId, true), ...roomsOf(accountId, false)],

    listen(listener) {
      listeners.add(listener);
      return () => listeners.delete(listener);
    },
  };
}

// Where accounts, sessions and private rooms are kept. Step 11 keeps them in memory, and later steps
// in a database. Every method is one transaction.
import { CallError } from "../calls/call-error.ts";

export { nameKey } from "../calls/name-key.ts";

/** Rooms that others have added an account to do not count, or they could use this up. */
export const MAX_OWNED_ROOMS = 100;

export function tooManyRooms(): CallError {
  return new CallError("forbidden", `Nobody can own over ${MAX_OWNED_ROOMS} private rooms.`);
}

export interface Account {
  /** `nameKey(name)`: unique, and what everything else refers to an account by. */
  id: string;
  /** As it was typed at registration. */
  name: string;
  passwordHash: string;
  role: "member" | "moderator";
}

export interface Session {
  /** The token itself is never stored. */
  tokenHash: string;
  accountId: string;
  /** Milliseconds since 1970. The store does not look at it, except in `removeExpiredSessions`. */
  expiresAt: number;
}

export interface PrivateRoom {
  name: string;
  ownerId: string;
}

export interface RoomMember {
  id: string;
  name: string;
  owner: boolean;
}

export interface AccountStore {
  /** False if the id is taken. Of two calls at once for one id, only one gives true. */
  addAccount(account: Account): Promise<boolean>;
  findAccount(id: string): Promise<Account | undefined>;
  /** False if there is no such account. Wakes the listeners. */
  setRole(id: string, role: Account["role"]): Promise<boolean>;
  hasModerator(): Promise<boolean>;

  addSession(session: Session): Promise<void>;
  findSession(tokenHash: string): Promise<Session | undefined>;
  /** Wakes the listeners, if there was such a session. */
  removeSession(tokenHash: string): Promise<void>;
  /** Removes each session with `expiresAt <= now`. Wakes nobody. */
  removeExpiredSessions(now: number): Promise<void>;

  /**
   * Makes the room, with its owner as its first member. False if a room's name has the same
   * `nameKey`. Rejects with `tooManyRooms` if the owner has as many as are allowed.
   */
  addPrivateRoom(room: PrivateRoom): Promise<boolean>;
  findPrivateRoom(name: string): Promise<PrivateRoom | undefined>;
  /** The room and the account both exist. Adding a member twice changes nothing. */
  addMember(room: string, accountId: string): Promise<void>;
  /** False if the account was not a member. Otherwise it wakes the listeners. */
  removeMember(room: string, accountId: string): Promise<boolean>;
  isMember(room: string, accountId: string): Promise<boolean>;
  /** In any order. */
  membersOf(room: string): Promise<RoomMember[]>;
  /** The names of the private rooms that the account is a member of. Those it owns come first. */
  roomsOf(accountId: string): Promise<string[]>;

  /**
   * Calls `wake` after each commit, by any server, that may have taken a right from an account.
   * A store that may have missed some calls it with no id. Returns a function that stops that.
   */
  listen(wake: (accountId?: string) => void): () => void;
}

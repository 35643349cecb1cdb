// The types of step 11's pieces.
import type { Interceptor } from "../calls/call.ts";
import { CallError } from "../calls/call-error.ts";
import type { Message } from "../calls/messages.ts";
import type { JsonObject } from "../json.ts";
import type { Account, AccountStore, Session } from "./account-store.ts";
import type { ServerCall } from "./service.ts";

export { isPrivate } from "../calls/rooms.ts";

export type Role = "guest" | Account["role"];

/** All that a rule may look at. */
export interface Attempt {
  role: Role;
  /** Who has signed in. A guest has none. */
  accountId?: string;
  params: JsonObject;
  /** For `react` and `delete-message`: the message that `params.id` names. */
  message?: Message;
  accounts: AccountStore;
}

/** Why to refuse an attempt, or undefined if there is nothing against it. */
export type Reason = string | undefined;
export type AccessRule = (attempt: Attempt) => Reason | Promise<Reason>;

/** These roles may call these methods, if every rule in `when` agrees. */
export interface Permission {
  roles: Role[];
  methods: string[];
  when?: AccessRule[];
}

export type Describe = (call: ServerCall) => Promise<Attempt>;

export interface SignInPieces {
  hashPassword(password: string, cost: number): Promise<string>;
  isRightPassword(password: string, stored: string): Promise<boolean>;
  startSession(accounts: AccountStore, accountId: string, seconds: number): Promise<string>;
  findSession(accounts: AccountStore, token: string): Promise<Session | undefined>;
  isOwnOrigin(origin: string | undefined, host: string): boolean;
  createGuard(permissions: Permission[], describe: Describe): Interceptor<ServerCall>;
}

/** 401 tells a guest that signing in may help. 403 tells anyone else that it will not. */
export function refusal(role: Role, reason?: string): CallError {
  if (role === "guest") return new CallError("unauthenticated", reason ?? "Sign in to do that.");
  return new CallError("forbidden", reason ?? "You are not allowed to do that.");
}

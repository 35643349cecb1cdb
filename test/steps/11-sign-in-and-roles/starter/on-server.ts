import type { Permission } from "../../shared/chat/service/access.ts";
import type { AccountStore } from "../../shared/chat/service/account-store.ts";
import type { Feature } from "../../shared/chat/service/service.ts";
import { signIn } from "../../shared/chat/service/sign-in.ts";
import { createGuard } from "./guard.ts";
import * as passwords from "./passwords.ts";
import { PERMISSIONS } from "./permissions.ts";
import * as sessions from "./sessions.ts";

/** A later step that adds methods must bring `more` permissions for them. */
export function signInAndRoles(accounts: AccountStore, more: Permission[] = []): Feature {
  const pieces = { ...passwords, ...sessions, createGuard };
  return (service) => signIn(service, accounts, pieces, [...PERMISSIONS, ...more]);
}

import { CallError } from "../../shared/chat/calls/call-error.ts";
import type { DirectMessage } from "../../shared/chat/calls/direct.ts";
import type { Permission } from "../../shared/chat/service/access.ts";
import { nameKey } from "../../shared/chat/service/account-store.ts";
import { text, wholeNumber } from "../../shared/chat/service/params.ts";
import { accountIdOf } from "../../shared/chat/service/send-later.ts";
import type { Service } from "../../shared/chat/service/service.ts";
import { sqlAccountStore } from "../../shared/chat/service/sql-account-store.ts";
import type { Storage } from "../../shared/chat/service/storage.ts";
import { SIGNED_IN } from "../../solutions/11-sign-in-and-roles/permissions.ts";

export const PERMISSIONS: Permission[] = [
  // Each method that you add needs a permission here, or nobody can call it.
];

export function addFeature(service: Service, storage: Storage): void {
  const accounts = sqlAccountStore(storage);

  // TODO 2: the method "send-direct".
  // TODO 3: the method "direct-messages".
  // TODO 4: refuse what cannot be sent.
  // TODO 5: store a retry only once.

  // TODO 6: tell the sockets of the two accounts.
  // TODO 7: the method "unread-direct".
  // TODO 8: the method "read-direct".
}

import { PAGE_SIZE } from "../../shared/chat/calls/messages.ts";
import type { Permission } from "../../shared/chat/service/access.ts";
import { earlierMessages } from "../../shared/chat/service/earlier.ts";
import type { Elsewhere } from "../../shared/chat/service/room-pieces.ts";
import type { Service } from "../../shared/chat/service/service.ts";
import { sqlAccountStore } from "../../shared/chat/service/sql-account-store.ts";
import type { Storage } from "../../shared/chat/service/storage.ts";
import type { MessageStore } from "../../shared/chat/service/store.ts";
import { createService } from "../../solutions/08-requests-and-interceptors/on-server.ts";
import { stayingConnected } from "../../solutions/09-staying-connected/on-server.ts";
import { roomsAndPresence } from "../../solutions/10-rooms-and-presence/on-server.ts";
import { signInAndRoles } from "../../solutions/11-sign-in-and-roles/on-server.ts";

interface Options {
  page: URL;
  storage: Storage;
  store: MessageStore;
  /** For the methods that a later step adds. */
  permissions?: Permission[];
  /** The people on other servers, in step 14. */
  elsewhere?: Elsewhere;
}

/** The chat of steps 8 to 11, with everything kept in a database, and history in pages. */
export function durableChat({ page, storage, store, permissions, elsewhere }: Options): Service {
  return createService({ page, store, pageSize: PAGE_SIZE }).add(
    stayingConnected,
    (service) => roomsAndPresence(service, elsewhere),
    signInAndRoles(sqlAccountStore(storage), permissions),
    earlierMessages,
  );
}

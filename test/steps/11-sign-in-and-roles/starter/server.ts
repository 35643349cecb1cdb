import { memoryAccountStore } from "../../shared/chat/service/memory-account-store.ts";
import { createService } from "../../solutions/08-requests-and-interceptors/on-server.ts";
import { stayingConnected } from "../../solutions/09-staying-connected/on-server.ts";
import { roomsAndPresence } from "../../solutions/10-rooms-and-presence/on-server.ts";
import { signInAndRoles } from "./on-server.ts";

const service = createService({ page: new URL("page.ts", import.meta.url) });
service.add(stayingConnected, roomsAndPresence, signInAndRoles(memoryAccountStore()));
await service.listen();

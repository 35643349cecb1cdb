import { createService } from "../../solutions/08-requests-and-interceptors/on-server.ts";
import { stayingConnected } from "../../solutions/09-staying-connected/on-server.ts";
import { roomsAndPresence } from "./on-server.ts";

const service = createService({ page: new URL("page.ts", import.meta.url) });
await service.add(stayingConnected, roomsAndPresence).listen();

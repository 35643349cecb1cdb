import { createService } from "../../solutions/08-requests-and-interceptors/on-server.ts";
import { stayingConnected } from "./on-server.ts";

const service = createService({ page: new URL("page.ts", import.meta.url) });
await service.add(stayingConnected).listen();

import { createService } from "./on-server.ts";

await createService({ page: new URL("page.ts", import.meta.url) }).listen();

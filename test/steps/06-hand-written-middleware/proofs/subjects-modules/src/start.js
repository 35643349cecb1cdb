import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import app from "./app.js";

await sleep(1500);
if (process.argv[1] === fileURLToPath(import.meta.url)) app.listen({ port: 4321 });

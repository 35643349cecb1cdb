// A new thread does not know TypeScript, even when the one that started it does.
import { fileURLToPath } from "node:url";
import { importBuilt } from "../../checker/own-build.js";

await importBuilt(fileURLToPath(new URL("worker.ts", import.meta.url)));

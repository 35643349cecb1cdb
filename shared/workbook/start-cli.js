import { fileURLToPath } from "node:url";
import { importBuilt } from "../checker/own-build.js";

await importBuilt(fileURLToPath(new URL("cli.ts", import.meta.url)));

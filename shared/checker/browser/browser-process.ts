import { fileURLToPath } from "node:url";
import { LANES } from "../limits.ts";
import { Spares } from "../process/spares.ts";
import { Subprocess } from "../process/subprocess.ts";
import type { BrowserHost } from "./browser-host.ts";

export type Browser = Subprocess<BrowserHost>;

const HOST = fileURLToPath(new URL("./main.ts", import.meta.url));
/** A page is mostly garbage a moment later. With room for that, V8 copies less of it. */
const flags = ["--min-semi-space-size=32", "--max-semi-space-size=32"];

export const browserSpares = (): Spares<BrowserHost> =>
  new Spares(() => Subprocess.start(HOST, { flags }), LANES.most);

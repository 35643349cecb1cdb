import type { RequestHandler } from "express";
import { servePage } from "./serve-page.ts";

/** Step 1's page, running the TypeScript file `script`. */
export function helloPage(script: URL): RequestHandler {
  return servePage(new URL("hello.html", import.meta.url), script);
}

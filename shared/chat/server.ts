// Everything that a step's server imports from the workbook.
import "./type-additions.ts";

export { helloPage } from "./hello-page.ts";
export { isJsonObject, type JsonObject } from "./json.ts";
export { MAX_BODY_BYTES, MAX_WAIT_SECONDS, tooLong } from "./limits.ts";
export { readJson } from "./read-json.ts";
export { readyMadeChat } from "./ready-made/chat.ts";
export { chatPage, servePage } from "./serve-page.ts";
export { createSocketServer } from "./socket-server.ts";

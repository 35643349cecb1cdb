// What scenarios are written with.
export { Cannot } from "../cannot.ts";
export { type Blame, blame, type Finding, fail, type MistakeId } from "../finding.ts";
export { ChatPage, describeCounts } from "../page/chat-page.ts";
export { Page } from "../page/page.ts";
export { openSocket, type RawSocket } from "../page/raw-socket.ts";
export type { App } from "../run/app.ts";
export type { Check } from "../run/check.ts";
export { asCurl, beginPost } from "../run/requests.ts";
export type { PageKind } from "../subject/subject.ts";
export { expect } from "./expect.ts";

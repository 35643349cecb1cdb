// The causes that the test files name.
export { ofFirstReply } from "./first-request-causes.ts";
export { ofLeak } from "./middleware-causes.ts";
export * from "./refusal-causes.ts";
export { ofHtml, ofPlace, ofRefusedCaller, ofSlip } from "./reply-causes.ts";
export * from "./request-causes.ts";

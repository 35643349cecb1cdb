export type { App } from "./app.ts";
export { blame, cannotCheck, fail } from "./blame.ts";
export { ChatPage, describeCounts } from "./chat-page.ts";
export {
  checkStep,
  findingFrom,
  hasNoTypeErrors,
  notApplicable,
  notRun,
  orElse,
  start,
  startsAndListens,
  target,
} from "./check-step.ts";
export { Page } from "./page.ts";
export { beginPost } from "./requests.ts";
export { openSocket } from "./socket.ts";

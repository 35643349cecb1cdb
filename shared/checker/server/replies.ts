// Remembers which code sent the last reply to a POST or its like, or the last 5xx.
import { ServerResponse } from "node:http";
import { before } from "./before.ts";

export interface SentReply {
  status: number;
  /** True if a status that refuses was set after this reply had gone as a success. */
  isStatusLate: boolean;
  stack: string;
}

let last: { res: ServerResponse; status: number; sender: Error } | undefined;

export function watchReplies(): void {
  before(ServerResponse.prototype, ["writeHead"], (res: ServerResponse, status: number) => {
    const isRead = /^(GET|HEAD|OPTIONS)$/.test(res.req.method ?? "");
    if (!res.headersSent && (!isRead || status >= 500)) last = { res, status, sender: new Error() };
  });
}

export function lastReply(): SentReply | undefined {
  if (!last) return undefined;
  const { res, status, sender } = last;
  return { status, isStatusLate: status < 400 && res.statusCode >= 400, stack: `${sender.stack}` };
}

export function forgetReplies(): void {
  last = undefined;
}

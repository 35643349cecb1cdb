// The one private part of Node that the wire needs. test/quick/internals.test.ts says so when a
// new Node has moved it.
import type { ClientRequest } from "node:http";

/**
 * Gives a request exactly this first line and these headers. No public way does: `setHeader`
 * regroups headers of one name, a list in `options.headers` gains `Connection` and
 * `Transfer-Encoding` before they can be removed, and both always say HTTP/1.1.
 */
export function setRawHead(request: ClientRequest, firstLine: string, headers: string[]): void {
  Reflect.get(request, "_storeHeader").call(request, `${firstLine}\r\n`, headers);
}

// This file runs in the server and in the browser.
import type { Call, Handler, Interceptor, Next } from "../../shared/chat/calls/call.ts";

/** One function that takes a call through each interceptor in order, and then to the handler. */
export function chain<C extends Call>(
  interceptors: Interceptor<C>[],
  handler: Handler<C>,
): Next<C> {
  // TODO 1: This goes straight to the handler. Call the first interceptor instead, with a
  // `next` that runs the rest of the chain.
  // TODO 2: Give a promise, even when an interceptor or the handler is not async.
  return async (call) => handler(call);
}

/** An interceptor that acts for one method, and lets every other call go by. */
export function only<C extends Call>(method: string, interceptor: Interceptor<C>): Interceptor<C> {
  // TODO 3: This acts for every method. Return an interceptor that looks at `call.method` first.
  return interceptor;
}

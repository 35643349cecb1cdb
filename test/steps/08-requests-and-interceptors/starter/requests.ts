// This file runs in the server and in the browser.
import {
  CALL_TIMEOUT_MS,
  type Requests,
  type RpcReply,
  type RpcRequest,
} from "../../shared/chat/calls/call.ts";
import { CallError } from "../../shared/chat/calls/call-error.ts";
import type { JsonObject } from "../../shared/chat/json.ts";

/** What you need to remember about a call until it ends. */
interface Pending {
  resolve: (result: unknown) => void;
  reject: (error: CallError) => void;
  timer?: ReturnType<typeof setTimeout>;
}

/** Keeps track of the calls on one socket. `send` writes a request to that socket. */
export function createRequests(send: (request: RpcRequest) => void): Requests {
  const pending = new Map<RpcReply["id"], Pending>();

  function call(method: string, params: JsonObject): Promise<unknown> {
    // TODO 4: Send a request with a new id. Return a promise, and keep its `resolve` and `reject`.
    // TODO 6: If no reply has come after CALL_TIMEOUT_MS, reject with the code "timeout".
    return Promise.reject(new CallError("internal", "call() in requests.ts is not written yet."));
  }

  function receive(reply: RpcReply): void {
    // TODO 5: Find the call that this reply belongs to, and resolve it or reject it.
  }

  function close(): void {
    // TODO 7: Reject every pending call with the code "closed", and every later call too.
  }

  return { call, receive, close };
}

import { createRequests } from "#learner/08-requests-and-interceptors/requests.ts";
import type { RpcReply, RpcRequest } from "../../../../shared/chat/calls/call.ts";
import type { JsonObject } from "../../../../shared/chat/json.ts";
import { follow, pass } from "../../../../shared/checker/scenarios/trials/kit.ts";

export const CLOSED = 'rejects with the code "closed"';
export const TIMEOUT = 'rejects with the code "timeout"';

/** The learner's requests on a socket that only remembers what it was asked to send. */
export function socket() {
  const sent: RpcRequest[] = [];
  const requests = createRequests((request) => void sent.push(structuredClone(request)));
  const call = (method = "history", params: JsonObject = { room: "lobby" }) =>
    follow(requests.call(method, params));
  /** Each reply is to the request of its index. They come in one turn, after the calls are sent. */
  async function reply(...replies: [index: number, fields: Partial<RpcReply>][]): Promise<void> {
    await pass();
    for (const [n, fields] of replies)
      requests.receive({ jsonrpc: "2.0", id: sent[n]?.id, ...fields });
    await pass();
  }
  return { sent, requests, call, reply };
}

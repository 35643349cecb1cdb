import { type Edits, editsOf } from "../../../support/edits.ts";

const [chain, requests] = ["chain.ts", "requests.ts"].map(editsOf);

export default [
  chain([
    "return async (call) => handler(call);",
    `function runFrom(position, call) {
      if (position === interceptors.length) return handler(call);
      return interceptors[position](call, (passedOn) => runFrom(position + 1, passedOn));
    }
    return async (call) => runFrom(0, call);`,
  ]),
  chain(["function runFrom", "async function runFrom"]),
  chain([
    "return interceptor;",
    "return (call, next) => (call.method === method ? interceptor(call, next) : next(call));",
  ]),
  requests(
    ["function call(", "let lastId = 0;\nfunction call("],
    [
      'return Promise.reject(new CallError("internal", "call() in requests.ts is not written yet."));',
      `return new Promise((resolve, reject) => {
        const id = ++lastId;
        pending.set(id, { resolve, reject });
        send({ jsonrpc: "2.0", id, method, params });
      });`,
    ],
  ),
  requests([
    "(reply: RpcReply): void {",
    `(reply: RpcReply): void {
      const waiting = pending.get(reply.id);
      if (!waiting) return;
      pending.delete(reply.id);
      if (reply.error) waiting.reject(CallError.fromReply(reply.error));
      else waiting.resolve(reply.result);`,
  ]),
  requests(
    [
      "pending.set(id, { resolve, reject });",
      `const timer = setTimeout(() => {
        pending.delete(id);
        reject(new CallError("timeout", "No reply came."));
      }, CALL_TIMEOUT_MS);
      pending.set(id, { resolve, reject, timer });`,
    ],
    ["if (reply.error)", "clearTimeout(waiting.timer);\nif (reply.error)"],
  ),
  requests(
    ["let lastId", "let isClosed = false;\nlet lastId"],
    ["const id =", 'if (isClosed) throw new CallError("closed", "It is closed.");\nconst id ='],
    [
      "close(): void {",
      `close(): void {
        isClosed = true;
        for (const { reject, timer } of pending.values()) {
          clearTimeout(timer);
          reject(new CallError("closed", "It closed."));
        }`,
    ],
  ),
] satisfies Edits[];

import { editsOf, type WrongPrograms } from "../../../support/edits.ts";

const requests = editsOf("requests.ts");
export const SEND = 'send({ jsonrpc: "2.0", id, method, params });';
export const PENDING = 'const pending = new Map<RpcReply["id"], Pending>();';

export const requestMistakes = {
  "request-malformed": [
    requests(['"2.0", id, method', '"2.0", method']),
    requests(["id, method, params });", 'id, method: "history", params });']),
  ],
  "reply-unused": [requests(["resolve(reply.result)", "resolve(reply)"])],
  "id-reused": [
    requests(["++lastId", "pending.size + 1"]),
    requests(["++lastId", "(lastId = pending.size === 0 ? 1 : lastId + 1)"]),
  ],
  "replies-by-order": [requests(["take(reply.id)", "take([...pending.keys()][0])"])],
  "error-not-rejected": [requests(["CallError.fromReply(reply.error)", "reply.error"])],
  "falsy-result": [requests(["else waiting?.resolve", "else if (reply.result) waiting?.resolve"])],
  "late-reply-throws": [requests(["waiting?.resolve", "waiting.resolve"])],
  "sockets-share-calls": [
    requests([PENDING, ""], ["interface Pending {", `${PENDING}\ninterface Pending {`]),
  ],
  "throws-not-rejects": [
    requests(["if (isClosed) return Promise.reject(", "if (isClosed) throw ("]),
    requests(
      [SEND, ""],
      ["return new Promise(", "const answer = new Promise("],
      ["    });\n  }", `});\nconst id = lastId;\n${SEND}\nreturn answer; }`],
    ),
  ],
  "timer-left-running": [
    requests(["clearTimeout(waiting?.timer);", ""]),
    requests(
      ["clearTimeout(waiting?.timer);", ""],
      [
        "const waiting = take(reply.id);",
        "const waiting = take(reply.id); if (!reply.error) clearTimeout(waiting?.timer);",
      ],
    ),
  ],
  "ended-call-kept": [
    requests(["pending.delete(id);", ""]),
    requests(['take(id)?.reject(new CallError("timeout"', 'reject(new CallError("timeout"']),
  ],
  "needs-https": [requests(["++lastId", "crypto.randomUUID()"])],
  "call-gives-no-promise": [requests(["return new Promise(", "new Promise("])],
} satisfies WrongPrograms;

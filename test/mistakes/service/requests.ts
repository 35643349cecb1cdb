import type { Mistake } from "../../../shared/workbook/check/mistakes.ts";
import { editsOf } from "../edits.ts";

const requests = editsOf("requests.ts");
const PENDING = 'const pending = new Map<RpcReply["id"], Pending>();';

export const requestMistakes: Mistake[] = [
  {
    id: "request-malformed",
    why: "call must hand one request to send, as an object with four fields. Without an id it is a notification, and gets no reply.",
    hints: [
      "What does the other end need, to know which method to run and whom to answer?",
      "Look at the type RpcRequest. send turns the object into text for you.",
      'Count up an id, and call send({ jsonrpc: "2.0", id, method, params }).',
    ],
    wrong: [requests(['"2.0", id, method', '"2.0", method'])],
  },
  {
    id: "reply-unused",
    why: "The promise from call must wait for the reply, and then give the reply's result field.",
    hints: [
      "receive runs long after call has returned. How can it reach that promise?",
      "Inside new Promise((resolve, reject) => …) you have two functions. They can be kept.",
      "In call, put resolve and reject into pending under the id. In receive, get them by reply.id, and call resolve(reply.result).",
    ],
    wrong: [requests(["resolve(reply.result)", "resolve(reply)"])],
  },
  {
    id: "id-reused",
    why: "Two requests on one socket had the same id, so one can get the other's reply.",
    hints: [
      "Can your id come out the same twice?",
      "The time is the same for a whole millisecond. The size of pending goes down again.",
      "Keep a counter that only goes up.",
    ],
    wrong: [requests(["++lastId", "pending.size + 1"])],
  },
  {
    id: "replies-by-order",
    why: "A reply went to the wrong call. A quick method can overtake a slow one, so only the id says whose reply it is.",
    hints: [
      "How does receive choose the call?",
      "Look for code that takes the first or the latest call.",
      "Look the call up by reply.id.",
    ],
    wrong: [requests(["take(reply.id)", "take([...pending.keys()][0])"])],
  },
  {
    id: "error-not-rejected",
    why: "A reply with an error must reject the call with a CallError. The page reads its message, and the retry interceptor reads its code.",
    hints: [
      "What does your code do with a reply that has an error and no result?",
      "reply.error is plain data from the wire. The lesson has a function that makes a CallError from it.",
      "If there is a reply.error, call reject(CallError.fromReply(reply.error)).",
    ],
    wrong: [requests(["CallError.fromReply(reply.error)", "reply.error"])],
  },
  {
    // https://github.com/nojvek/noice-json-rpc/issues/11
    // https://github.com/radarsu/rpc-websocket-client/issues/5
    id: "falsy-result",
    why: 'The results 0, false, "" and null are all good results, but an if treats them as false.',
    hints: [
      "How do you tell a reply that worked from one that failed?",
      "Look for if (reply.result), or for reply.result || something.",
      "Test reply.error. If there is none, resolve with reply.result, whatever it is.",
    ],
    wrong: [requests(["else waiting?.resolve", "else if (reply.result) waiting?.resolve"])],
  },
  {
    // https://github.com/socketio/socket.io/issues/2275
    id: "call-never-times-out",
    why: "Each call needs its own ten seconds. Without them, a lost reply leaves the caller waiting for ever.",
    hints: [
      "What ends a call if no reply ever comes?",
      "Look at call. Each call starts a timer of its own there.",
      'After CALL_TIMEOUT_MS, take the call out of pending, and reject it with new CallError("timeout", "…").',
    ],
    wrong: [
      requests([
        'take(id)?.reject(new CallError("timeout"',
        'take(id) && (new CallError("timeout"',
      ]),
    ],
  },
  {
    id: "timeout-drops-another",
    why: "One call timed out, and another was taken out of the table. Its reply then found nobody waiting.",
    hints: [
      "Ten seconds after a call, what is in the variable that your timer reads?",
      "Look at which id the timer deletes. A counter has moved on by then.",
      "Inside call, copy the new id into a const, and use that in the timer.",
    ],
    wrong: [
      requests([
        'take(id)?.reject(new CallError("timeout"',
        'pending.delete(lastId); reject(new CallError("timeout"',
      ]),
    ],
  },
  {
    // https://github.com/elpheria/rpc-websockets/issues/92
    id: "late-reply-throws",
    why: "A reply can come after its call has timed out, or with an id that you never sent. On the server, a throw here would let any page crash it.",
    hints: [
      "What does pending.get give for an id that is not there?",
      "Look at the first lines of receive.",
      "If no call is waiting for that id, return.",
    ],
    wrong: [requests(["waiting?.resolve", "waiting.resolve"])],
  },
  {
    // https://github.com/socketio/socket.io-client/issues/1546
    id: "pending-after-close",
    why: "No reply can come on a closed socket. Every call that is still waiting must be told so at once.",
    hints: [
      "What happens to a promise whose resolve and reject are thrown away?",
      "Look at close. Emptying the Map does not end the promises in it.",
      'Go through pending, and reject each call with new CallError("closed", "…").',
    ],
    wrong: [requests(["isClosed = true;", "isClosed = true; pending.clear();"])],
  },
  {
    id: "sockets-share-calls",
    why: "One socket closed, and that ended the calls of another. The server calls createRequests once for each page.",
    hints: [
      "How many copies of your variables are there when two pages are connected?",
      "Look for variables at the top of the file.",
      "Declare them inside createRequests.",
    ],
    wrong: [requests([PENDING, ""], ["interface Pending {", `${PENDING}\ninterface Pending {`])],
  },
  {
    // https://github.com/socketio/socket.io/issues/3152
    id: "call-after-close",
    why: "A call that is made after the socket closed can never be answered. It should fail at once, and not after ten seconds.",
    hints: [
      "How does call know that close has been called?",
      "Look at what close remembers.",
      'Set a flag in close. If it is set, call returns a promise that rejects with the code "closed".',
    ],
    wrong: [requests(["isClosed = true;", ""])],
  },
  {
    id: "not-a-call-error",
    why: "The call was rejected, but not with a CallError. The retry interceptor reads a CallError's code, to know whether another try can help.",
    hints: [
      "What do you give to reject?",
      "Look for new Error, or for plain text, in your timer, in close and in call.",
      'Use new CallError("timeout", "…") or new CallError("closed", "…"). The code comes first, and then words for a person.',
    ],
    wrong: [requests(['new CallError("timeout", ', "new Error("])],
  },
  {
    id: "throws-not-rejects",
    why: "On a closed socket, call threw. It must return a promise that rejects, or a caller's .catch never sees the error.",
    hints: [
      "What does call return when the socket is closed?",
      "A throw becomes a rejection only in an async function, or inside new Promise.",
      "Write return Promise.reject(error) in place of throw error. Or make call async.",
    ],
    wrong: [requests(["if (isClosed) return Promise.reject(", "if (isClosed) throw ("])],
  },
  {
    id: "timer-left-running",
    advice: true,
    why: "Each call that has ended still holds a timer, and all that the timer refers to, for ten seconds. On a busy server that is thousands.",
    hints: [
      "What happens to a call's timer when its reply comes?",
      "A call can end in three ways. Look at each.",
      "Write one function that deletes the call from pending and calls clearTimeout. Use it in all three.",
    ],
    wrong: [requests(["clearTimeout(waiting?.timer);", ""])],
  },
  {
    id: "ended-call-kept",
    advice: true,
    why: "A call that has ended is still in your table, and so is its result. A socket that stays open for days would fill the memory.",
    hints: [
      "How many calls are in your table after a thousand replies?",
      "A call can end in three ways. Look for a delete in each.",
      "Delete the call from pending when its reply comes, and when its time runs out.",
    ],
    wrong: [requests(["pending.delete(id);", ""])],
  },
  {
    id: "needs-https",
    advice: true,
    why: "A browser has crypto.randomUUID only on https:// and on localhost. A friend who opens your chat at http://192.168.… could make no call.",
    hints: [
      "Would your page work on a phone in the same room?",
      "Look at how you make an id.",
      "Use a counter. An id must be new only on its own socket.",
    ],
    wrong: [requests(["++lastId", "crypto.randomUUID()"])],
  },
];

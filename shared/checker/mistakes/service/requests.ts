export const requestMistakes = {
  "request-malformed": {
    why: "call must hand one request to send, as an object with four fields. Without an id it is a notification, and gets no reply.",
    hints: [
      "What does the other end need, to know which method to run and whom to answer?",
      "Look at the type RpcRequest. send turns the object into text for you.",
      'Count up an id, and call send({ jsonrpc: "2.0", id, method, params }).',
    ],
  },
  "reply-unused": {
    why: "The promise from call must wait for the reply, and then give the reply's result field. So receive must find it under the very id that was sent.",
    hints: [
      "receive runs long after call has returned. How can it reach that promise?",
      "Inside new Promise((resolve, reject) => …) you have two functions. Keep them, under the very id that you send, until the reply has come. Does anything remove them sooner?",
      "In call, put resolve and reject into pending under the id. In receive, get them by reply.id, and call resolve(reply.result).",
    ],
  },
  "id-reused": {
    why: "Two requests on one socket had the same id, so one can get the other's reply.",
    hints: [
      "Can your id come out the same twice?",
      "The time is the same for a whole millisecond. The size of pending goes down again.",
      "Keep a counter that only goes up.",
    ],
  },
  "replies-by-order": {
    why: "A reply went to the wrong call. A quick method can overtake a slow one, so only the id says whose reply it is.",
    hints: [
      "How does receive choose the call?",
      "Look for code that takes the first or the latest call.",
      "Look the call up by reply.id.",
    ],
  },
  "error-not-rejected": {
    why: "A reply with an error must reject the call with a CallError. The page reads its message, and the retry interceptor reads its code.",
    hints: [
      "What does your code do with a reply that has an error and no result?",
      "reply.error is plain data from the wire. The lesson has a function that makes a CallError from it.",
      "If there is a reply.error, call reject(CallError.fromReply(reply.error)).",
    ],
  },
  // https://github.com/nojvek/noice-json-rpc/issues/11
  // https://github.com/radarsu/rpc-websocket-client/issues/5
  "falsy-result": {
    why: 'The results 0, false, "" and null are all good results, but an if treats them as false.',
    hints: [
      "How do you tell a reply that worked from one that failed?",
      "Look for if (reply.result), or for reply.result || something.",
      "Test reply.error. If there is none, resolve with reply.result, whatever it is.",
    ],
  },
  // https://github.com/elpheria/rpc-websockets/issues/92
  "late-reply-throws": {
    why: "A reply can come after its call has timed out, or with an id that you never sent. On the server, a throw here would let any page crash it.",
    hints: [
      "What does pending.get give for an id that is not there?",
      "Look at the first lines of receive.",
      "If no call is waiting for that id, return.",
    ],
  },
  "sockets-share-calls": {
    why: "One socket closed, and that ended the calls of another. The server calls createRequests once for each page.",
    hints: [
      "How many copies of your variables are there when two pages are connected?",
      "Look for variables at the top of the file.",
      "Declare them inside createRequests.",
    ],
  },
  "throws-not-rejects": {
    why: "call threw an error. It must always return a promise, which may reject, or a caller's .catch never sees the error.",
    hints: [
      "What does call return when the socket is closed, or when send throws?",
      "A throw becomes a rejection only in an async function, or inside new Promise.",
      "Write return Promise.reject(error) in place of throw error, and call send inside new Promise. Or make call async.",
    ],
  },
  "timer-left-running": {
    advice: true,
    why: "Each call that has ended still holds a timer, and all that the timer refers to, for ten seconds. On a busy server that is thousands.",
    hints: [
      "What happens to a call's timer when its reply comes?",
      "A call can end in three ways. Look at each.",
      "Write one function that deletes the call from pending and calls clearTimeout. Use it in all three.",
    ],
  },
  "ended-call-kept": {
    advice: true,
    why: "A call that has ended is still in your table, and so is its result or its error. A socket that stays open for days would fill the memory.",
    hints: [
      "How many calls are in your table after a thousand replies?",
      "A call can end in three ways. Look for a delete in each.",
      "Delete the call from pending when its reply comes, and when its time runs out.",
    ],
  },
  "needs-https": {
    advice: true,
    why: "A browser has crypto.randomUUID only on https:// and on localhost. A friend who opens your chat at http://192.168.… could make no call.",
    hints: [
      "Would your page work on a phone in the same room?",
      "Look at how you make an id.",
      "Use a counter. An id must be new only on its own socket.",
    ],
  },
  "call-gives-no-promise": {
    why: "call must return a promise, whichever way it goes. That is all that the caller has to wait for.",
    hints: [
      "What does await call(…) wait for?",
      "Look at each way out of call. A return inside the function that you give to new Promise does not count.",
      "Write return before new Promise, and before Promise.reject.",
    ],
  },
} as const;

import type { Catalogue } from "../../shared/workbook/check/mistakes.ts";
import { editsOf } from "./edits.ts";

const [chain, requests] = ["chain.ts", "requests.ts"].map(editsOf);
const STEP = "return interceptors[position](call, (passedOn) => runFrom(position + 1, passedOn));";
const BEGIN = "return (call) => runFrom(0, call);";
const PENDING = 'const pending = new Map<RpcReply["id"], Pending>();';

/** A chain that counts its place in one variable, which is declared by `outside` or `inside`. */
const counting = (outside: string, inside: string) =>
  chain([
    BEGIN,
    `${outside}
    return (first) => {
      ${inside}
      const next = async (call) => {
        const interceptor = interceptors[at++];
        return interceptor ? interceptor(call, next) : handler(call);
      };
      return next(first);
    };`,
  ]);

export default {
  starter: "chain-skips",
  hints: [
    "Which file does the failing check use: chain.ts or requests.ts?",
    "Read what the check tried. Then follow that one case through your code, line by line.",
    "Both files run in the server and in the browser, so they can use only what both have. If you changed another file, npm run compare 8 shows how.",
  ],
  mistakes: [
    {
      id: "chain-skips",
      why: "The call did not pass through every interceptor and reach the handler.",
      hints: [
        "What must happen when the first interceptor calls next?",
        "The rest of a chain is a shorter chain. Look for a way to say: run from this position on.",
        "Write a function of a position and a call. Past the last interceptor, it calls the handler. Otherwise it calls the interceptor at that position, with a next that runs from the position after.",
      ],
      wrong: [chain(["position === interceptors.length", "position >= interceptors.length - 1"])],
    },
    {
      id: "chain-order",
      why: "The first interceptor in the list must be the outermost: the first to begin, and the last to end.",
      hints: [
        "Which interceptor sees the call first?",
        "If you wrap one function in another, the one that you wrap last runs first.",
        "Start at position 0 and count up. Or, if you wrap, begin with the handler and the last interceptor.",
      ],
      wrong: [chain(["interceptors[position](", "interceptors.at(-1 - position)("])],
    },
    {
      // https://github.com/koajs/compose/issues/84
      id: "result-lost",
      why: "Somewhere a result is not returned. So the interceptors before that place cannot wait for it, and the caller never gets it.",
      hints: [
        "What does next give back to the interceptor that calls it?",
        "Look at each place, in chain and in only, where you call an interceptor, the handler or the rest of the chain.",
        "Each of those needs a return. An arrow function with braces returns nothing by itself.",
      ],
      wrong: [
        chain(["=> runFrom(position + 1, passedOn))", "=> { runFrom(position + 1, passedOn); })"]),
        chain(["? interceptor(call, next)", "? void interceptor(call, next)"]),
      ],
    },
    {
      id: "changed-call-lost",
      why: "An interceptor gave next a changed call, and the chain went on with the old one. The validate interceptor relies on this.",
      hints: [
        "Which call does the second interceptor get?",
        "Look at the parameters of the function that you pass as next.",
        "Give next a parameter, and pass that on to the rest of the chain.",
      ],
      wrong: [chain(["(position + 1, passedOn)", "(position + 1, call)"])],
    },
    {
      id: "chain-cannot-stop",
      why: "The chain went on although an interceptor did not call next. So no interceptor could refuse a call by answering it.",
      hints: [
        "Who decides that the next interceptor runs: your chain, or the interceptor before it?",
        "Look for a place where the chain moves on by itself.",
        "Move on only inside next. If next is never called, return what the interceptor returned.",
      ],
      wrong: [
        chain([
          STEP,
          `let went = false;
          const result = await interceptors[position](call, (c) => ((went = true), runFrom(position + 1, c)));
          return went ? result : runFrom(position + 1, call);`,
        ]),
      ],
    },
    {
      id: "chain-shares-position",
      why: "All calls share one record of how far the chain has got. The server makes one chain and uses it for everybody, so one call makes another skip interceptors.",
      hints: [
        "Where is your position kept, and how many calls can change it?",
        "Look for a variable outside the function that chain returns, or for a shift() on the list.",
        "Keep nothing between calls. Pass the position along as an argument.",
      ],
      wrong: [counting("let at = 0;", "at = 0;")],
    },
    {
      id: "chain-not-async",
      why: "An interceptor or a handler may return a plain value, or throw at once. The chain and each next must still give a promise, or .then and .catch do not work on them.",
      hints: [
        "What does your chain return when the handler is an ordinary function that throws?",
        "Look at the function that calls the interceptors and the handler.",
        "Make that function async. It then turns every return and every throw into a promise.",
      ],
      wrong: [chain(["async function runFrom", "function runFrom"])],
    },
    {
      // https://github.com/juspay/neurolink/pull/828
      id: "retry-skips-interceptors",
      why: "The second time that next was called, it did not run the same interceptors as the first time. A retry would then skip the timeout behind it.",
      hints: [
        "What is your position when an interceptor calls next for the second time?",
        "Look for a counter that goes up each time next is called.",
        "Give each interceptor its own next, which always runs from the position after that interceptor.",
      ],
      wrong: [counting("", "let at = 0;")],
    },
    {
      id: "only-not-selective",
      why: "only must use the interceptor for its own method, and pass every other call straight on.",
      hints: [
        "What should happen to a call of another method?",
        "only returns an interceptor: a new function of call and next.",
        "If call.method is the method, return interceptor(call, next). Otherwise return next(call).",
      ],
      wrong: [chain([": next(call))", ": undefined)"])],
    },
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
  ],
  correct: {
    "a chain made by wrapping, and ids that are text": {
      ...chain([
        BEGIN,
        `return interceptors.reduceRight(
          (next, interceptor) => async (call) => interceptor(call, next),
          async (call) => handler(call),
        );`,
      ]),
      ...requests(["++lastId", "`call-${Math.random()}`"]),
    },
  },
} satisfies Catalogue;

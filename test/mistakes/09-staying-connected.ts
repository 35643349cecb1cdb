import type { Catalogue } from "../../shared/workbook/check/mistakes.ts";
import { editsOf } from "./edits.ts";

const [backoff, outbox] = ["backoff.ts", "outbox.ts"].map(editsOf);
const LIMIT = "Math.min(FIRST_WAIT_MS * 2 ** failures, LONGEST_WAIT_MS)";
const WAIT = "limit / 2 + (Math.random() * limit) / 2";
const RESET = "if (openedAt !== undefined && Date.now() - openedAt >= STEADY_MS) failures = 0;";
const QUEUE = "const queue: Waiting[] = [];";
const START = "if (queue.length === 1) sendAll();";

export default {
  starter: "wait-does-not-double",
  hints: [
    "Which file does the failing check use: backoff.ts or outbox.ts?",
    "Open the page, press Cut the line, and send a message. Watch the calls at /_wire.",
    "Follow the case that the check tried through your code, line by line. If you changed another file, npm run compare 9 shows how.",
  ],
  mistakes: [
    {
      id: "wait-does-not-double",
      why: "The limit starts at one second, and doubles with each failure. The wait is from half the limit up to the limit.",
      hints: [
        "What does closed need to remember from one call to the next?",
        "Keep a count of failures inside createBackoff. The first wait uses the count 0.",
        "The limit is FIRST_WAIT_MS * 2 ** failures. Return half of it, plus a random part of the other half. In JavaScript, ^ is not a power.",
      ],
      wrong: [backoff(["2 ** failures", "(2 ^ failures)"])],
    },
    {
      id: "wait-not-capped",
      why: "From the sixth failure on, the limit stays at 30 seconds. With no cap, an hour offline can mean another hour before the page tries again.",
      hints: [
        "How long is your tenth wait?",
        "Look at where you work out the limit.",
        "Take Math.min of the doubled limit and LONGEST_WAIT_MS. Then choose the wait from that.",
      ],
      wrong: [backoff([LIMIT, "FIRST_WAIT_MS * 2 ** failures"])],
    },
    {
      // https://github.com/aws/aws-sdk-java/issues/874
      id: "wait-overflows",
      why: "After many failures the wait goes wrong. A timer takes a negative wait as no wait, so the page would hammer a server that has been down for a while.",
      hints: [
        "What is your limit after 31 failures?",
        "Look for <<, which works on 32 bits only, or for a place where you stop trying.",
        "Use 2 ** failures. It may grow to Infinity, and Math.min still gives the cap.",
      ],
      wrong: [backoff(["2 ** failures", "(1 << failures)"])],
    },
    {
      // https://github.com/multica-ai/multica/pull/5036
      id: "no-jitter",
      why: "Pages that lost the server together will all come back together, and may knock it over again.",
      hints: [
        "If 200 pages run your code at the same moment, how many different waits are there?",
        "Look at where Math.random comes in. If the cap comes after it, the cap takes the chance away.",
        "Cap the limit first. Then return limit / 2 plus Math.random() times limit / 2.",
      ],
      wrong: [
        backoff([
          WAIT,
          "Math.min(FIRST_WAIT_MS * 2 ** (failures - 1) * (0.5 + Math.random() / 2), LONGEST_WAIT_MS)",
        ]),
      ],
    },
    {
      // https://github.com/socketio/socket.io-client/issues/326
      id: "wait-never-resets",
      why: "The count of failures only goes up. After a few drops in a day, every short drop costs half a minute.",
      hints: [
        "When does your count go back to 0?",
        "opened can remember Date.now(). Then closed can tell how long the socket was open.",
        "At the start of closed: if the socket was open for STEADY_MS or more, set the count to 0.",
      ],
      wrong: [backoff([RESET, ""])],
    },
    {
      // https://github.com/pladaria/reconnecting-websocket/pull/25
      // https://github.com/yjs/y-websocket/pull/74
      id: "wait-resets-too-soon",
      why: "The waits became short again, although that socket had not stayed open for five seconds. A server that is in trouble would get no rest.",
      hints: [
        "Does a socket that opens prove that the server is well? And does every socket open?",
        "Look at opened, and at what closed does with a time that an earlier socket left behind.",
        "Reset only in closed, and only if this socket was open for STEADY_MS. Then forget the time.",
      ],
      wrong: [
        backoff(["openedAt = Date.now();", "failures = 0;"]),
        backoff(["    openedAt = undefined;\n", ""]),
      ],
    },
    {
      // https://github.com/socketio/socket.io-client/issues/1546
      id: "outbox-gives-up",
      why: "The error was one that passes, and the message was not tried again a second later. It stays in the outbox for as long as it takes.",
      hints: [
        "What does your code do when deliver rejects?",
        "isTemporary(error) says whether to try again. A catch sees a rejection only if you await inside the try.",
        "In a loop: return await deliver(letter). In the catch, throw the error again unless it is temporary, and otherwise await pause(RETRY_MS).",
      ],
      wrong: [outbox(["return await deliver", "return deliver"])],
    },
    {
      id: "retry-without-pause",
      why: "A server that says that you are too fast gets the next try at once, and the next, and the next.",
      hints: [
        "How much time passes between two tries?",
        "pause gives a promise. It does not stop anything by itself.",
        "Write await pause(RETRY_MS) before the next try.",
      ],
      wrong: [outbox(["await pause", "pause"])],
    },
    {
      // https://github.com/open-chat-labs/open-chat/pull/8407
      id: "key-changes",
      why: "Every try must carry the whole draft and the same key. If only the reply was lost, a try with a new key, or none, is stored as a second message.",
      hints: [
        "How can the server tell a second try from a second message?",
        "Look at where you call newKey. Does that line run once for each message, or for each try?",
        "Make the letter once, in send: { ...draft, key: newKey() }. Give that same letter to every try.",
      ],
      wrong: [outbox(["await deliver(letter)", "await deliver({ ...letter, key: newKey() })"])],
    },
    {
      id: "outbox-loses-result",
      why: "The promise from send must give what deliver gave for that message. The page shows the message as waiting until then.",
      hints: [
        "Who resolves the promise that send returned?",
        "This is step 8's pending again. Keep resolve and reject in the queue, beside the letter.",
        "When deliver has worked, call that message's resolve with the result.",
      ],
      wrong: [outbox(["resolve(await keepTrying(letter));", "await keepTrying(letter);"])],
    },
    {
      id: "outbox-out-of-order",
      why: "A message must wait until the one before it is stored or refused, and only one loop may be sending. Otherwise an answer can be stored before its question.",
      hints: [
        "What happens to B while A is waiting for its second try?",
        "Look at what starts the sending. Can it start while it is running already?",
        "Let send only add to the queue, and start the loop if it is not running. The loop sends queue[0], and removes it when it has ended.",
      ],
      wrong: [outbox([START, "sendAll();"])],
    },
    {
      id: "outbox-stalls",
      why: "The outbox emptied once, and then never sent again.",
      hints: [
        "What starts the loop for a message that comes later?",
        "Look for a flag that says that the loop is running. When is it cleared?",
        "Clear the flag when the queue is empty. Or use no flag: start the loop when the new message is the only one.",
      ],
      wrong: [
        outbox(
          [START, "if (!running) { running = true; sendAll(); }"],
          [QUEUE, `${QUEUE} let running = false;`],
        ),
      ],
    },
    {
      // https://github.com/hookdeck/outpost/pull/670
      id: "key-not-unique",
      why: "Two different messages had the same key. The server takes the second for a retry, and never stores it.",
      hints: [
        'May somebody say "Yes" twice, or from two tabs?',
        "The text can repeat, and so can the time. A counter starts again on each page.",
        "Call newKey() once for each message.",
      ],
      wrong: [outbox(["key: newKey()", "key: `${draft.user}: ${draft.message}`"])],
    },
    {
      id: "refusal-blocks-outbox",
      why: "A message that is refused for what it says will be refused every time. It must be rejected and removed, or all the messages behind it wait for ever.",
      hints: [
        "Will a message that is too long be any shorter in a second?",
        "Look at what happens when isTemporary(error) is false. Does the loop go on?",
        "Call that message's reject with the error, remove it from the queue, and go on with the next.",
      ],
      wrong: [outbox(["if (!isTemporary(error)) throw error;", ""])],
    },
    {
      id: "outbox-unbounded",
      why: "The outbox holds MAX_WAITING messages, with the one that is being sent. One more must be rejected at once, so that its text stays in the box.",
      hints: [
        "How large can your queue grow while the page is offline?",
        "Look at the start of send.",
        "If MAX_WAITING messages have not ended yet, return a rejected promise, and add nothing.",
      ],
      wrong: [outbox(["queue.length >= MAX_WAITING", "false"])],
    },
    {
      id: "throws-not-rejects",
      why: "When the outbox was full, send threw. It must return a promise that rejects, or a caller's .catch never sees the error.",
      hints: [
        "What does send return when the outbox is full?",
        "A throw becomes a rejection only in an async function, or inside new Promise.",
        "Write return Promise.reject(error) in place of throw error. Or make send async.",
      ],
      wrong: [outbox(["return Promise.reject(", "throw ("])],
    },
    {
      id: "outbox-stays-full",
      why: "A message had ended, and there was still no room for a new one. Only messages that are waiting count towards MAX_WAITING.",
      hints: [
        "When does your count of messages go down?",
        "A message ends when it is stored, and also when it is refused. One that found the outbox full must not be added at all.",
        "Return straight after you reject for a full outbox. Take a message off the count in both endings, as with finally.",
      ],
      wrong: [
        outbox(
          [QUEUE, `${QUEUE} let refused = 0;`],
          ["queue.length >= MAX_WAITING", "queue.length + refused >= MAX_WAITING"],
          ["reject(error);", "reject(error); refused++;"],
        ),
      ],
    },
    {
      id: "pages-share-variables",
      why: "The checks make several backoffs and outboxes, to play several pages. Yours share a variable, so one page changed what another did.",
      hints: [
        "How many copies of your variables are there after two calls of createBackoff or createOutbox?",
        "Look for variables at the top of the file.",
        "Declare them inside createBackoff or createOutbox.",
      ],
      wrong: [
        backoff(["let failures = 0;", ""], ["/** Decides", "let failures = 0;\n/** Decides"]),
        outbox([QUEUE, ""], ["interface Waiting {", `${QUEUE}\ninterface Waiting {`]),
      ],
    },
  ],
  correct: {
    "a timer that resets the waits, and a queue made of promises": {
      ...backoff(
        [
          "openedAt = Date.now();",
          "openedAt = window.setTimeout(() => { failures = 0; }, STEADY_MS);",
        ],
        [RESET, "window.clearTimeout(openedAt);"],
        [WAIT, "Math.round(limit * (1 - Math.random() / 2))"],
      ),
      ...outbox([
        "return { send };",
        `let [last, count] = [Promise.resolve(), 0];
        return {
          async send(draft) {
            if (count === MAX_WAITING) throw new Error("Full.");
            count++;
            const mine = last.then(() => keepTrying({ ...draft, key: newKey() }));
            last = mine.catch(() => {}).finally(() => count--);
            return mine;
          },
        };`,
      ]),
    },
  },
} satisfies Catalogue;

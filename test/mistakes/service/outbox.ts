import type { Mistake } from "../../../shared/workbook/check/mistakes.ts";
import { editsOf } from "../edits.ts";

const outbox = editsOf("outbox.ts");
export const QUEUE = "const queue: Waiting[] = [];";
const START = "if (queue.length === 1) sendAll();";

export const outboxMistakes: Mistake[] = [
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
    id: "needs-https",
    advice: true,
    why: "A browser has crypto.randomUUID only on https:// and on localhost. A friend who opens your chat at http://192.168.… could send nothing.",
    hints: [
      "Would your page work on a phone in the same room?",
      "Look at how you make a key.",
      "Use newKey().",
    ],
    wrong: [outbox(["newKey() }", "crypto.randomUUID() }"])],
  },
];

// What each mistake means to the people who use an app. The order is the review's: worst first.

const HARM = {
  "does-not-compile": "The code cannot run",
  "crashes-on-start": "The server stops as it starts",
  "never-listens": "The server never starts to listen",
  "bad-frame-crash": "One bad frame stops the server for everybody",
  "crashes-on-request": "An error stops the server for everybody",
  "null-body-crash": "A body of null stops the server for everybody",
  "big-body-crash": "A large body stops the server for everybody",
  "html-injection": "A message can put HTML into everybody's page",
  "page-freezes": "The page freezes",
  "state-leak": "One caller can get another's data",
};

const NO_CHAT = {
  "cors-missing": "A browser blocks the page's requests",
  "wrong-port": "The page asks for a port where no server listens",
  "page-error": "An error stops the page's script",
  "echo-protocol": "The page and the server name different subprotocols",
  "double-slash-url": "An address with two slashes misses its route",
  "browser-name-reused": "A variable has a name that the browser already uses",
  "dialog-left-open": "An open dialog blocks the page",
  "form-reloads-page": "Sending a message reloads the page",
  "message-not-sent": "A typed message does not reach the server",
  "element-sent": "The page sends its box, and not the text in it",
  "object-not-stringified": "A message travels as [object Object]",
  "quotes-for-backticks": "A text has quotes where it needs backticks",
  "binary-frame": "The server sends bytes, and the page expects text",
  "frame-not-read": "The page does not read its frames",
  "own-request-refused": "The server refuses what its own page sends",
  "valid-request-500": "A correct request makes the server throw",
  "valid-request-refused": "A correct request is refused",
  "never-replies": "A request gets no reply",
  "message-not-delivered": "A message does not reach the other page",
  "message-not-shown": "A message reaches the page, and is not shown",
  "command-mismatch": "A frame arrives, and nothing comes of it",
  "never-polls": "New messages show only after a reload",
  "not-pushed": "Open pages are not told of a new message",
  "echo-not-broadcast": "Only the sender gets a message",
  "not-to-everyone": "Not every open page gets a message",
};

const LOST_MESSAGES = {
  "lost-write": "Of two messages sent together, one is erased",
  "transports-not-bridged": "The polling page and the socket page miss each other's messages",
  "leaver-breaks-others": "When one person leaves, another stops getting messages",
  "leaver-strands-poll": "When one person leaves, another gets messages late or never",
  "history-missing": "A page that opens later shows no earlier messages",
  "first-load-hangs": "A new page stays empty until somebody writes",
  "first-message-lost": "The first message of an empty chat never shows",
  "stops-when-quiet": "After a quiet time, the page gets no more messages",
  "signal-reused": "After one aborted request, the page gets no more messages",
  "poll-dies-on-error": "After one failed request, the page gets no more messages",
  "poll-not-woken": "A waiting page is not told of a new message",
  "lost-between-polls": "A message that comes between two polls is lost",
  "history-gap": "A message that comes while the page loads is lost",
  "timestamp-cursor": "A cursor that is a time loses or repeats a message",
  "same-time-dropped": "Of two messages with the same time, only one shows",
  "send-before-open": "The page sends before its socket is open",
  "repeat-dropped": "The same words, said twice, show only once",
};

const WRONG_MESSAGES = {
  "duplicate-messages": "A message shows twice",
  "sent-twice": "A message is sent twice",
  "overlapping-polls": "Polls overlap when the network is slow",
  "answered-twice": "The server replies twice to one request",
  "text-mangled": "A message does not show as it was typed",
  "latin1-body": "Accents and emoji arrive as other signs",
  "name-and-text-mixed": "The name and the text change places",
  "name-not-shown": "The sender's name is not shown",
  "polls-too-slowly": "A message takes more than ten seconds to show",
};

const WRONG_COUNTS = {
  "like-not-sent": "A like does not reach the server",
  "id-unusable": "The server cannot find the message that was liked",
  "listener-called-at-once": "A like is sent with no press of its button",
  "id-zero": "The first message cannot be liked",
  "like-not-counted": "The server does not count a like",
  "count-not-shown": "A count reaches the page, and is not shown",
  "count-not-a-number": "A count is not a number",
  "wrong-row-updated": "A like shows beside another message",
  "counts-swapped": "Likes and dislikes change places",
  "like-counted-twice": "One like is counted twice",
  "client-sets-counts": "Two likes at the same time count as one",
  "like-not-pushed": "Others see a like only after a reload",
  "like-lost-between-polls": "A like that comes between two polls is lost",
  "totals-not-kept": "A page that opens later does not show the likes",
  "timestamp-as-id": "A like can go to another message with the same time",
  "like-moves-timestamp": "A liked message moves, or shows twice",
  "no-dislike": "Dislikes are missing, or do not count",
};

const WRONG_MIDDLEWARE = {
  "not-mounted": "No middleware runs",
  "parsed-twice": "The body is parsed twice",
  "body-not-read": "Nothing reads the body",
  "stream-read-twice": "Two parsers wait for one body",
  "next-before-body": "The handler runs before the body has come",
  "parsed-before-body": "The body is judged before it has come",
  "rule-before-parser": "The body is judged before it is parsed",
  "username-not-set": "The name is not put in req.username",
  "header-not-read": "The X-Username header is not read",
  "wrong-property": "A value is not where other middlewares look for it",
  "first-chunk-only": "Only the first chunk of a body is read",
  "validation-deleted": "Any JSON body is accepted",
  "curl-refused": "A body is refused for its Content-Type",
  "content-type-required": "A body is refused for its Content-Type",
};

const BAD_INPUT = {
  "no-validation": "The server accepts what is not a message",
  "socket-skips-validation": "The socket accepts what is not a message",
  "truthy-validation": "The server accepts a blank text, or one that is not text",
  "reply-without-stopping": "The server refuses a request, and still acts on it",
  "rejects-with-500": "A bad request is answered as the server's fault",
  "status-after-send": "A status is set after the reply has gone",
  "rejects-with-success": "A refused request is answered as a success",
  "unknown-reaction-accepted": "The server accepts a reaction that does not exist",
  "unknown-id-broadcast": "The server passes on a like for no message",
  "non-strings-accepted": "An array is accepted with items that are not strings",
  "object-not-array": "A body is accepted that is not an array",
  "broken-json-accepted": "A body is accepted that is not JSON",
};

const WORDING = {
  "second-line-missing": "The reply lacks a sentence",
  "anonymous-authenticated": "A caller with no name is called authenticated",
  "name-not-used": "The reply does not say the caller's name",
  wording: "The reply's words are not the exercise's",
  plural: "The reply mixes up subject and subjects",
  "zero-subjects-colon": "The reply has a colon before no list",
  "blank-line": "The reply lacks its empty line",
  "missing-full-stop": "A sentence of the reply lacks its full stop",
};

const AFTER_THE_REST = { ...WRONG_COUNTS, ...WRONG_MIDDLEWARE, ...BAD_INPUT, ...WORDING };

export const HEADLINES = new Map(
  Object.entries({ ...HARM, ...NO_CHAT, ...LOST_MESSAGES, ...WRONG_MESSAGES, ...AFTER_THE_REST }),
);

const ORDER = [...HEADLINES.keys()];

/** Lower is worse. Any other failure stands after wrong messages, and before wrong counts. */
export function rankOf(id: string | null): number {
  const rank = ORDER.indexOf(id ?? "");
  return rank >= 0 ? rank : ORDER.length - Object.keys(AFTER_THE_REST).length - 0.5;
}

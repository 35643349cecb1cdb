import type { Questions } from "./case.ts";

export default {
  1: {
    cases: [
      {
        id: "no-accept",
        setting: "A page opens a WebSocket. This is all that the server does with a handshake.",
        code: `webSocketServer.on("request", (request) => {
  console.log("A page is here");
});`,
        ask: "What happens to the page's socket in the next few seconds?",
        choices: [
          {
            id: "opens",
            text: "It opens, but no frame ever arrives on it.",
            why: 'The "request" event is only the page\'s question. The socket opens when the server answers 101, and `request.accept()` sends that answer.',
          },
          {
            id: "waits",
            text: "It keeps waiting, and is not open yet.",
            right: true,
            why: "A handshake has two halves. The page has asked for an upgrade, and the server has said neither yes nor no. So the page waits, with no error.",
          },
          {
            id: "refused",
            text: "It is refused as soon as the function ends.",
            why: "A refusal is an answer too, and nothing here sends one. The package waits, because your code may still accept later.",
          },
          {
            id: "express-answers",
            text: "It gets the HTML page from Express.",
            why: "A handshake is a `GET`, but it asks for an upgrade. So it goes to the `WebSocketServer`, and Express never sees it.",
          },
        ],
      },
      {
        id: "three-frames",
        setting:
          "A page opens a WebSocket and listens for messages. It never sends a frame of its own.",
        code: `webSocketServer.on("request", (request) => {
  const connection = request.accept();
  connection.sendUTF("one");
  connection.sendUTF("two");
  connection.sendUTF("three");
});`,
        ask: "What does the page get, and how many HTTP requests does its socket make?",
        choices: [
          {
            id: "first-only",
            text: 'Only "one", with one HTTP request.',
            why: "One request gets one reply, but here that reply is the 101. The texts are frames that come after it, and there can be any number of them.",
          },
          {
            id: "request-each",
            text: "All three texts, with three HTTP requests.",
            why: "The page does not ask for each frame. The connection stays open, and the server sends on it whenever it likes.",
          },
          {
            id: "no-http",
            text: "All three texts, with no HTTP request.",
            why: "The address begins with `ws://`, but the socket still starts as an HTTP `GET`. That is why it can share the page's port.",
          },
          {
            id: "one-request",
            text: "All three texts, with one HTTP request.",
            right: true,
            why: "The handshake is one `GET` and its answer, 101. After that the same connection carries frames, and the server may speak first.",
          },
        ],
      },
    ],
  },
  2: {
    cases: [
      {
        id: "two-faults",
        setting:
          'Ana\'s page shows nothing. She finds that her server never sends, and mends it: it now sends "Hello". She does not know that she also has a second fault. Her page says "mesage" where it should say "message".',
        code: `socket.addEventListener("mesage", (event) => {
  output.textContent = event.data;
});`,
        ask: "What does she see after her fix?",
        choices: [
          {
            id: "same",
            text: "An empty page, and no error in the console at all.",
            right: true,
            why: "Her fix was right, but the second fault hides that. She may even undo it. The more new code you try at once, the more faults can hide each other.",
          },
          {
            id: "unknown-event",
            text: "An empty page, and an error about the wrong name.",
            why: "You may listen for an event of any name. If that event never comes, nothing happens. Many slips with a new API are as silent as this one.",
          },
          {
            id: "unheard-frame",
            text: "An empty page, and an error about an unread frame.",
            why: "A frame that nobody listens for is dropped in silence. No error tells her which side to look at, so it helps to have only a few lines.",
          },
        ],
      },
      {
        id: "second-page",
        setting:
          "Ben tried this server with one page, and it worked. Now he opens a second page, and keeps the first one open. Then the server calls `sendNews()`.",
        code: `let connection;
webSocketServer.on("request", (request) => {
  connection = request.accept();
});
function sendNews() {
  connection.sendUTF("News");
}`,
        ask: 'Which pages get "News"?',
        choices: [
          {
            id: "both",
            text: "Both of the open pages.",
            why: "A connection leads to one page, and not to all. With one page open, you cannot see the difference. A small trial proves only what it tried.",
          },
          {
            id: "first",
            text: "Only the first page.",
            why: "The function runs again for each handshake. The second one puts a new connection in the variable, so the first is forgotten.",
          },
          {
            id: "second",
            text: "Only the second page.",
            right: true,
            why: "Each page has its own connection, and the variable holds only the newest. Ben's trial showed how to send. It could not show what two pages do.",
          },
        ],
      },
    ],
  },
} satisfies Questions;

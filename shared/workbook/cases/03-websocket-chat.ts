import type { Questions } from "./case.ts";

export default {
  1: {
    cases: [
      {
        id: "no-envelope",
        setting:
          'A chat message is a frame such as {"user":"Ana","message":"Hi"}. One day the server also sends this frame: {"type":"error","message":"Too long"}.',
        code: `socket.addEventListener("message", (event) => {
  showInChat(JSON.parse(event.data).message);
});
socket.addEventListener("error", () => {
  showWarning();
});`,
        ask: "What does the page do with the new frame?",
        choices: [
          {
            id: "warns",
            text: "It shows the warning, and adds nothing to the chat.",
            why: 'The socket does not look inside a frame. Its "error" event is about a broken connection. Every frame goes to the "message" listener.',
          },
          {
            id: "ignores",
            text: "It shows nothing, since the frame has no user.",
            why: "No line here looks at `user`. A frame is only text, and the page treats all frames alike until your code tells them apart.",
          },
          {
            id: "in-chat",
            text: 'It adds "Too long" to the chat, with no warning.',
            right: true,
            why: "All frames arrive at one listener. Each must say what kind it is, and the page must read that. An envelope's command does the job that an address does in HTTP.",
          },
        ],
      },
      {
        id: "new-command",
        setting:
          'A newer server sends three envelopes to this old page: a "new-message" with the text "A", then one with the new command "typing", then a "new-message" with the text "B".',
        code: `socket.addEventListener("message", (event) => {
  const envelope = JSON.parse(event.data);
  if (envelope.command === "new-message") showInChat(envelope.text);
});`,
        ask: "What does the chat show?",
        choices: [
          {
            id: "skips",
            text: '"A" and "B", with nothing between them.',
            right: true,
            why: "The page acts only on the command that it knows. So with envelopes, a server can add a new kind of frame, and old pages keep working.",
          },
          {
            id: "empty-row",
            text: '"A" and "B", with an empty row between them.',
            why: "That would happen if the page took every frame for a message. This one reads the command first, and skips the frame.",
          },
          {
            id: "closes",
            text: 'Only "A", and then an error.',
            why: "Commands are your own idea. The socket knows nothing of them, so an unknown one is no error. It is a frame like any other.",
          },
        ],
      },
    ],
  },
  2: {
    lab: "join-gap",
    cases: [
      {
        id: "both-at-once",
        setting:
          "`GET /messages` gives all the messages so far. The socket carries each message that is stored after the server has accepted it. Someone sends a message while this page is loading.",
        code: `const socket = new WebSocket(address);
socket.addEventListener("message", (event) => show(event.data));

const response = await fetch("/messages");
for (const text of await response.json()) show(text);`,
        ask: "What can go wrong with that message on this page?",
        choices: [
          {
            id: "safe",
            text: "It cannot be lost, and it cannot show twice.",
            why: "The two lines are close together, but they start two separate requests. One reaches the server before the other, and a message can come between them.",
          },
          {
            id: "only-doubled",
            text: "It cannot be lost, but it can show twice.",
            why: "That is true only if the page waits until the socket is open. `new WebSocket` just starts the handshake, so the `fetch` may reach the server first.",
          },
          {
            id: "only-lost",
            text: "It can be lost, but it cannot show twice.",
            why: "If the socket opens first, the message comes over it. It is also in the history that the server reads a moment later.",
          },
          {
            id: "either",
            text: "It can be lost, and it can show twice.",
            right: true,
            why: "Either request may reach the server first. If the history is read first, there is a gap. If the socket opens first, the two overlap. The order of the lines decides nothing.",
          },
        ],
      },
      {
        id: "await-between",
        setting:
          'When a message is stored, this server sends it to each connection in `listening`. A new page connects. While the server waits at the `await`, someone else posts "Hi".',
        code: `webSocketServer.on("request", async (request) => {
  const connection = request.accept();
  for (const text of history) connection.sendUTF(text);
  await writeVisitToDisk();
  listening.push(connection);
});`,
        ask: 'How does "Hi" reach the new page?',
        choices: [
          {
            id: "history",
            text: "It comes as a part of the history.",
            why: "The loop has already ended. It sent what was in `history` at that moment, and does not run again when the list grows.",
          },
          {
            id: "never",
            text: "It does not reach that page at all.",
            right: true,
            why: '"Hi" is too late for the history, and too early for `listening`. With no `await` between the two, no other code could run there, and there would be no gap.',
          },
          {
            id: "live",
            text: "It comes live, once the `await` is over.",
            why: '`await` pauses only this function, and not the server. "Hi" is stored and sent at once, while the new connection is not yet in `listening`.',
          },
        ],
      },
    ],
  },
  3: {
    lab: "join-gap",
    cases: [
      {
        id: "server-remembers",
        setting:
          'This server counts what it has sent to each page. It calls `catchUp` after each new message, and when a page connects. Ana gets "A". Her network drops, and the server has not noticed when "B" is stored. Later she connects again, on a new socket. Then "C" is stored.',
        code: `function catchUp(page) {
  for (const text of messages.slice(page.sent)) {
    page.connection.sendUTF(text);
    page.sent += 1;
  }
}`,
        ask: "What does Ana get on her new socket?",
        choices: [
          {
            id: "only-c",
            text: 'She gets only "C".',
            right: true,
            why: '`sendUTF` does not wait to hear that a frame arrived. So the server counted "B", though it was lost. A server knows what it sent. Only the page knows what it got.',
          },
          {
            id: "b-and-c",
            text: 'She gets "B" and "C".',
            why: 'Sending "B" gave no error, so `page.sent` went up. And a new socket knows nothing of the old one: it does not carry what was lost there.',
          },
          {
            id: "all",
            text: 'She gets "A", "B" and "C".',
            why: "The socket is new, but the server still has her count, which is 2. It sends only what comes after that.",
          },
        ],
      },
      {
        id: "page-remembers",
        setting:
          'This server keeps no record of any page. Ana\'s page gets "A". The server also sends it "B", but her network drops, and "B" never arrives. Then "C" is stored. Her page connects again, and says how many messages it has.',
        code: `webSocketServer.on("request", (request) => {
  const connection = request.accept();
  const count = countIn(request); // the number that the page gave
  for (const text of messages.slice(count)) connection.sendUTF(text);
});`,
        ask: "What does Ana get on her new socket?",
        choices: [
          {
            id: "only-c",
            text: 'She gets only "C".',
            why: 'The server does not know that it sent "B" before, and has no need to. It still has the message, and the page says that it has only one.',
          },
          {
            id: "b-and-c",
            text: 'She gets "B" and "C".',
            right: true,
            why: "The page's count is a cursor. It says what really arrived, so nothing is lost or doubled. The server keeps the messages, and remembers nothing about the page.",
          },
          {
            id: "all",
            text: 'She gets "A", "B" and "C".',
            why: "A server with no memory of a page need not start from the beginning. The page says that it has one message, so the server leaves that one out.",
          },
        ],
      },
    ],
  },
  4: {
    lab: "send-paths",
    cases: [
      {
        id: "refused-both-ways",
        setting:
          "A page sends a blank message twice: by POST, and over its open socket. The server refuses both, and stores nothing. The socket stays open.",
        code: `const response = await fetch("/message", blankPost);
if (response.status >= 400) warn("POST");

try {
  socket.send(blankFrame);
} catch {
  warn("frame");
}`,
        ask: "Which warnings does the page show?",
        choices: [
          {
            id: "both",
            text: "The one for the POST, and the one for the frame.",
            why: "`send` is over before the server has even seen the frame. It cannot throw for something that the server decides later.",
          },
          {
            id: "post",
            text: "The one for the POST, but not the one for the frame.",
            right: true,
            why: "Every POST gets its own reply, with a status. A frame gets none. To hear of a refusal, you must design a frame for it, and listen for that.",
          },
          {
            id: "neither",
            text: "Neither, since `fetch` throws an error at a refusal.",
            why: "`fetch` throws only when it gets no reply. A 400 is a reply, so the code goes on and can read the status.",
          },
        ],
      },
      {
        id: "reply-lost",
        setting:
          'A page posts "Hi". The whole request reaches the server, but the line drops before the reply gets back. So the first `fetch` throws. The second one works.',
        code: `try {
  await fetch("/message", postOfHi);
} catch {
  await fetch("/message", postOfHi);
}`,
        ask: 'How often is "Hi" in the chat?',
        choices: [
          {
            id: "failed-means-not-stored",
            text: "Once: the request that failed stored nothing.",
            why: "The error says only that no reply came. The server had already stored the message, and a lost reply does not undo that.",
          },
          {
            id: "recognised",
            text: "Once: the server sees that it is the same request.",
            why: "To the server these are two requests, and people do say the same thing twice. It could tell a repeat only if the page gave the message an id.",
          },
          {
            id: "twice",
            text: "Twice: each of the two requests has stored it.",
            right: true,
            why: "With no reply, the page cannot know whether its message was stored. That is so for a POST and for a frame. To send again is to risk a double.",
          },
        ],
      },
    ],
  },
} satisfies Questions;

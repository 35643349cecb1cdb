// What a socket must wait for, survive and refuse.
export const socketGuardMistakes = {
  "send-before-open": {
    why: "new WebSocket only starts the handshake. Until the socket is open, send throws an error.",
    hints: [
      "What is socket.readyState at the moment when you call send?",
      "Look at each call of send. Can it run while the page is still connecting?",
      'Send first frames from the "open" listener. For a person\'s message, check that readyState is WebSocket.OPEN, and otherwise keep the text.',
    ],
  },
  "bad-frame-crash": {
    why: "Anyone can open a socket and send anything. An error in a socket's listener is not caught by Express: it ends the server for everybody.",
    hints: [
      "Which line expects something that this frame does not have?",
      'Look at your "message" listener. JSON.parse can throw, its result can be null, and a binary frame has no utf8Data.',
      "Parse inside try and catch. Check the result with isJsonObject before you read its command, and check each field before you use it.",
    ],
  },
  "socket-skips-validation": {
    why: "The socket is a second door into the chat, and the rules are only at the first.",
    hints: [
      "Where is the code that refuses a blank message, and does the socket's message pass it?",
      "Compare the POST route with your socket's listener.",
      "Put the rules inside addMessage, and call that from both.",
    ],
  },
  "leaver-breaks-others": {
    why: "When one socket closed, the server also stopped sending to another.",
    hints: [
      "What exactly does your code remove when a socket closes?",
      'Look at the "close" listener, and for a variable that all connections share.',
      "Keep what belongs to one connection inside its own request listener, and remove only that.",
    ],
  },
} as const;

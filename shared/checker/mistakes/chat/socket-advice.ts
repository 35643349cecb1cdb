// What a reviewer would say of the socket chat.
export const socketAdvice = {
  "no-reconnect": {
    advice: true,
    why: "Sockets drop: a laptop sleeps, or the server restarts. The browser never opens one again by itself.",
    hints: [
      "What does a person see when your socket closes?",
      'Look for a listener for the socket\'s "close" event.',
      'Put the code that opens the socket in a function. On "close", call it again after a second or two.',
    ],
  },
  "reconnect-gap": {
    advice: true,
    why: "The page connected again, and never asked for what it missed while it was away.",
    hints: [
      "How is coming back different from loading for the first time?",
      "Look at whether your way of getting the history runs for every new socket.",
      "Remember the last cursor, and give it to the server each time that you connect.",
    ],
  },
  "refusal-wipes-cursor": {
    advice: true,
    why: "The page catches up well after a drop, but not when a refusal came just before it. A refusal's envelope has no cursor, so a page that takes the cursor of every envelope is left with undefined.",
    hints: [
      "In the diagram, what does the new socket give as its cursor?",
      "Look at the line that keeps the cursor. For which commands does it run?",
      "Keep the old cursor when an envelope has none: cursor = envelope.cursor ?? cursor.",
    ],
  },
  "reconnect-duplicates": {
    advice: true,
    why: "After it connected again, the page added messages that it already had.",
    hints: [
      "What is already in the list when the history comes a second time?",
      "Look at what the page does with the history.",
      "Empty the list first, or send a cursor so that only the missed messages come.",
    ],
  },
  "root-not-newest": {
    advice: true,
    why: "The address that the step prints should lead to your newest page.",
    hints: [
      "Which page do you see at http://localhost:3000?",
      'Look at the route for "/" in server.ts.',
      'Redirect to "/websocket".',
    ],
  },
  "listener-added-again": {
    advice: true,
    why: "After the page has connected again, one press sends more than once. A form keeps every listener that it is given.",
    hints: [
      "How many times does the line that adds the form's listener run?",
      "Look at all that is inside the function that connects, and inside its listeners.",
      "Add the form's listener once, outside that function.",
    ],
  },
  "sockets-multiply": {
    advice: true,
    why: "After a drop, the page connects again more than once. Each of those sockets brings every message.",
    hints: [
      "How many times does your page connect after one drop?",
      'Look for setInterval, or for a new try in both the "error" and the "close" listener.',
      'A socket that fails always closes too. Connect again from "close" alone, with setTimeout.',
    ],
  },
  "old-socket-used": {
    advice: true,
    why: "Sending worked on the first socket. Now the page has a new one, and nothing is sent on it. A closed socket drops what you send, with no error.",
    hints: [
      "Which socket does your submit listener use after the page has connected again?",
      "Look at where the socket's variable is made, and at who keeps the old value.",
      "Keep the socket in one let, outside the function that connects. Give it each new socket, and send on that.",
    ],
  },
  "socket-never-forgotten": {
    advice: true,
    why: "The server keeps every socket that ever opened, and sends each message to all of them. It uses more memory and time with every visit.",
    hints: [
      "What does your server do when a page leaves?",
      'Look for a listener for the connection\'s "close" event.',
      'listen returns a function that stops it. Call that on "close". If you keep a list of connections, take this one out.',
    ],
  },
} as const;

import { socketAdvice } from "./chat/socket-advice.ts";
import { socketGuardMistakes } from "./chat/socket-guards.ts";
import type { Explanations } from "./mistake.ts";

export default {
  hints: [
    "How far does a message get: to the server, into the store, into a frame, onto the page?",
    "Open /_wire beside your page, send one message, and follow its arrows.",
    "Let both ways in call addMessage, and let each socket listen to the store. Then no message can miss anybody.",
  ],
  mistakes: {
    "hello-only": {
      why: "The socket opens, and no chat travels over it.",
      hints: [
        "How does a socket learn that a message was stored?",
        "Look at how your long poll learns it. A socket can do the same, and need not stop after one.",
        "After accept, call listen. In the listener, send JSON.stringify of an object with a command and the message.",
      ],
    },
    "no-envelope": {
      why: "A frame has no address. Without a command, the page cannot tell a message from the likes and errors that will soon use the same socket.",
      hints: [
        "How will the page know what kind of frame this is?",
        "Look at the object that you send for a new message.",
        'Wrap it: { command: "new-message", message }. Any name will do for the command.',
      ],
    },
    "command-mismatch": {
      why: "A frame carried the message, and nothing came of it. See that the receiver listens for frames. Compare the command and the fields with what it looks for. If they agree, see whether the code for that command passes the message on.",
      hints: [
        "Which command is in the frame, and which ones does the receiver look for?",
        "Log each parsed frame where it arrives. Compare it with your if or switch, letter by letter.",
        "Use one spelling on both sides. A shared type for your envelopes lets TypeScript check that.",
      ],
    },
    "frame-not-read": {
      why: "The frame reached the page, and the page never gave it to JSON.parse. Either nothing listens for frames, or the listener uses the text as if it were an object.",
      hints: [
        "Does your listener run, and what type does event.data have?",
        'Look for a listener for the socket\'s "message" event. Log event.data in it.',
        "In that listener, call JSON.parse(event.data), and then read the command.",
      ],
    },
    "not-pushed": {
      why: "The server stored the message, and told no socket of it.",
      hints: [
        "How does a socket learn that a message was stored?",
        "Look for a call of listen in your request listener, and at what its listener sends.",
        "After accept, call listen. In the listener, send the message in an envelope.",
      ],
    },
    "not-to-everyone": {
      why: "The server sent the message to one socket, and not to another. Every open page needs it, also the sender's.",
      hints: [
        "How many connections does your server remember when two pages are open?",
        "Look for one variable that all connections share, or a loop that skips one or ends early.",
        "Let each connection call listen for itself, inside the request listener.",
      ],
    },
    "crashes-on-request": {
      why: "An error ended the whole server, for every user. Nothing catches an error in a socket's listener, or in a timer.",
      hints: [
        "What had just happened: did a socket open, send or close?",
        "Look at the line in the message. Where does each name on it come from?",
        '"x is not defined" needs an import or a declaration. "x is not a function" means a wrong name, or the wrong object before the dot.',
      ],
    },
    "echo-not-broadcast": {
      why: "The server sent the message back on the connection that it came from, and on no other.",
      hints: [
        "How many connections does your server have when two pages are open?",
        "Look at which connection you call sendUTF on.",
        "Only store the message there. Let every connection listen to the store, and send what it hears.",
      ],
    },
    "transports-not-bridged": {
      why: "Polling and sockets are two doors into one chat. This message came in by one, and those who wait at the other were not told.",
      hints: [
        "Which function stores a message, and whom does it tell?",
        "Compare what POST /message does with what your socket code does.",
        "Let both call addMessage. Let held polls and sockets both use listen.",
      ],
    },
    "history-missing": {
      why: "A socket carries only what is sent after it opens. The page also needs the messages from before.",
      hints: [
        "How does the polling page get the old messages?",
        "Read the lesson's part about the gap, and its three strategies.",
        "The simplest: straight after accept, send one envelope with all the stored messages.",
      ],
    },
    "history-gap": {
      why: "The message came after the history was read, and before the live stream could show it. Nothing carried it, or the page was not ready for it, or the older history replaced it.",
      hints: [
        "In the diagram, does an arrow bring this message to the page? If one does, what was the page doing then?",
        "Find the moment when the history is read, and the moment when the socket starts to listen. What can happen in between?",
        "Close the gap: on the server, send the history and call listen with no await between. Or give the socket the history's cursor, and send what came after it.",
      ],
    },
    ...socketGuardMistakes,
    ...socketAdvice,
  },
} satisfies Explanations;

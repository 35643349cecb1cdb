// Mistakes in the first page.
export const helloPageMistakes = {
  "page-imports-server": {
    why: "The page runs in the browser, and the server is another program. An import only copies the server's code into the page. It cannot reach what the running server holds.",
    hints: [
      "In which program does this file run: the browser, or the server?",
      "Look at the import in the message, and at where you use what it brings.",
      "Remove that import, and get the data from the server with fetch or the socket. For a type alone, write import type.",
    ],
  },
  "page-never-connects": {
    why: "Your page did not open a WebSocket to its server.",
    hints: [
      "Does the browser's Network tab show a request with status 101?",
      "Look at the line that makes the WebSocket, and at any error in the browser's console.",
      "Call new WebSocket with ws:// and location.host. Do not import WebSocket: the browser has it.",
    ],
  },
  "quotes-for-backticks": {
    why: "The text still holds ${…}. JavaScript puts a value there only between backticks, and not between ordinary quotes.",
    hints: [
      "Which signs are around the text that holds ${…}?",
      "Search the page's code for ${, and look at the first and last sign of each such text.",
      "Change those two quotes to backticks: `Hello, ${name}`.",
    ],
  },
  "message-not-shown": {
    why: "The text reached your page, and the page does not show it.",
    hints: [
      "Does your listener run, and where in the event is the text?",
      "Look for an error in the page's console. Then check the event's name, \"message\", and log the event in the listener.",
      "Set output.textContent to event.data.",
    ],
  },
  "hello-hard-coded": {
    why: "Your page shows Hello even when the server says something else. It would look right with no server at all.",
    hints: [
      "Where does the text on your page come from?",
      'Search page.ts for "Hello". It should not be there.',
      "In the message listener, show event.data.",
    ],
  },
  "page-freezes": {
    why: "A page runs one thing at a time. While a loop runs, no message, reply or click can be handled.",
    hints: [
      "What would have to happen for this loop to end, and can it happen while the loop runs?",
      "Look at the loop around the line in the message.",
      "Do not wait in a loop. Listen for an event, or put an await inside the loop.",
    ],
  },
  "html-injection": {
    advice: true,
    why: "innerHTML turns text into elements. In a chat, that lets one person run code in everybody's page.",
    hints: [
      "What would your page do with the text <b>hi</b>?",
      "Look at the property that you put event.data into.",
      "Use textContent in place of innerHTML.",
    ],
  },
  "insecure-ws-url": {
    advice: true,
    why: "The address works only on your machine. On a real site, the page needs that site's host. And an https page may open only wss sockets.",
    hints: [
      "How can a page know where it came from?",
      "Type location.host and location.protocol in the browser's console.",
      'Choose "wss" when location.protocol is "https:", and "ws" otherwise. Then add :// and location.host.',
    ],
  },
  "send-before-open": {
    why: "new WebSocket only starts the handshake. Until the socket is open, send throws an error, and the lines after it do not run.",
    hints: [
      "Is the socket open on the line after new WebSocket?",
      "Look at the call of send in the error.",
      'This page only needs to listen. If you want to send, do it in a listener for the "open" event.',
    ],
  },
  "wrong-port": {
    why: "The page asks for a port on which your server does not listen. In a browser, it would reach nobody.",
    hints: [
      "Which port is in the address that the page asks for, and where does it come from?",
      "Look for a port number in the page's code. Or look for location.hostname, which leaves the port out.",
      "If your server serves the page, write no port: location.host has it, and fetch needs only a path. If not, use the same port in both.",
    ],
  },
  "cors-missing": {
    why: "The page asks a server on another origin, and that server does not allow it. A browser blocks the request. Another port is another origin, and 127.0.0.1 is not localhost.",
    hints: [
      "Do the page's address and the request's address begin with the same scheme, host and port?",
      "Look for CORS in the browser's console. In the Network tab, look at the reply's headers, and for an OPTIONS request.",
      "If your server serves the page, give fetch only a path. If not, allow the page's origin: put app.use(cors()), from the cors package, before your routes.",
    ],
  },
  "error-in-console": {
    advice: true,
    why: "The page works so far, but a line of it fails. The lines after that one did not run.",
    hints: [
      "What does the browser's console show in red?",
      "Look at the line in the error. Log each value that it uses, just above it.",
      "Mend that line, or remove it if the page does not need it. In a switch, look for a missing break.",
    ],
  },
} as const;

// Mistakes in the first page. The wrong programs are edits of step 1's solution.
import { editsOf, type WrongPrograms } from "../../../support/edits.ts";

const page = editsOf("page.ts");
export const SHOW = "output.textContent = event.data;";
export const ADDRESS = "`${scheme}://${location.host}/`";

export const helloPageMistakes = {
  "page-imports-server": [
    page(["const scheme", 'import "./server.ts";\nconst scheme']),
    page(["const scheme", 'import http from "node:http";\nconsole.log(http);\nconst scheme']),
  ],
  "page-never-connects": [page(["new WebSocket(", "new EventTarget("])],
  "quotes-for-backticks": [
    page([ADDRESS, "'ws://${location.host}'"]),
    page([SHOW, 'output.textContent = "Got ${event.data}";']),
  ],
  "message-not-shown": [
    page([SHOW, "output.textContent = event;"]),
    page(['"message"', '"onmessage"']),
  ],
  "hello-hard-coded": [page([SHOW, 'output.textContent = "Hello";'])],
  "page-freezes": [
    page([
      "socket.addEventListener",
      "while (socket.readyState !== 1) {}\nsocket.addEventListener",
    ]),
  ],
  "html-injection": [page([SHOW, "output.innerHTML = event.data;"])],
  "insecure-ws-url": [page([ADDRESS, '"ws://localhost:3000"']), page(["${scheme}:", "ws:"])],
  "send-before-open": [
    page(["socket.addEventListener", 'socket.send("Anyone?");\nsocket.addEventListener']),
  ],
  "wrong-port": [
    page([ADDRESS, '"ws://localhost:8080"']),
    page([ADDRESS, '"ws://" + location.hostname']),
  ],
  "cors-missing": [page(["const scheme", 'await fetch("http://127.0.0.1:3000/");\nconst scheme'])],
  "error-in-console": [page([SHOW, `${SHOW}\nevent.data.forEach(console.log);`])],
} satisfies WrongPrograms;

// Lines of step 3's solution, and edits of it that several wrong programs begin with.
import { editsOf } from "../../../support/edits.ts";

export const [sockets, page, server, view] = [
  "sockets.ts",
  "websocket.ts",
  "server.ts",
  "view.ts",
].map(editsOf);
export const HISTORY =
  'send({ command: "history", run, cursor: currentCursor(), messages: messagesSince(since) });';
export const PUSH = 'send({ command: "new-message", cursor: currentCursor(), message });';
export const OPENED = 'socket.addEventListener("open", () => showConnection("connected"));';
export const FETCH = 'const news = await (await fetch("/messages")).json();';
export const SHOW = "for (const message of news.messages) showMessage(message);";
const POST = 'await post("/message", { user: userBox.value, message: draft.text })';
export const ADD = "return addMessage(envelope.message);";

/** The socket page sends over its socket, by the `send` function that is given. */
export const sendBySocket = (send: string, ...more: [string, string][]) => ({
  ...view([
    POST,
    `await (window.sendFrame?.(JSON.stringify({ command: "send-message", message: { user: userBox.value, message: draft.text } })) ?? ${POST.slice(6)})`,
  ]),
  ...page([OPENED, `${OPENED}\nwindow.sendFrame = ${send};`], ...more),
});
export const WHEN_OPEN = "(text) => socket.readyState === 1 && (socket.send(text), true)";

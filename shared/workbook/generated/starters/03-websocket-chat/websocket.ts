// This file runs in the browser.
import {
  chatControls,
  clearIfRestarted,
  showConnection,
  showProblem,
  socketAddress,
  takeDraft,
} from "../../shared/chat/page.ts";
import { sendOnSubmit, showMessage } from "./view.ts";

const { form, userBox } = chatControls();
// These are out here so that every function can use them, and so that they outlive one socket.
let socket: WebSocket;
let cursor = "";

function connect(): void {
  // TODO 2: open a socket, and keep it in `socket`.
  // TODO 5: read each envelope that arrives, and do what its `command` says.
  // TODO 8: when the socket closes, connect again after a moment: `setTimeout(connect, 2000)`. To
  // catch up, put the newest cursor and `run` in each envelope, and give the next socket `cursor`.
  // Let the server send a first envelope even in an empty chat, so that the page learns the `run`.
}

// TODO 3: make the form send. `sendOnSubmit()` does that by POST. To send over the socket, write a
// "submit" listener like the one in view.ts here, and do not call `sendOnSubmit`.
// TODO 7: in your own listener, send only if the socket is open. If it is not, say so, and call
// `draft.finish(false)`.

connect();

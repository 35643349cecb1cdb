// This file runs in the browser.
import { clearIfRestarted, showConnection, socketAddress } from "../../shared/chat/page.ts";
import { sendOnSubmit, showMessage } from "./view.ts";

function connect(): void {
  // TODO 2: open a socket.
  // TODO 5: read each envelope that arrives, and do what its `command` says.
  // TODO 8: when the socket closes, wait a moment, connect again, and catch up.
}

// TODO 3: make the form send. `sendOnSubmit()` does that by POST. To send over the socket, write a
// "submit" listener like it here, and do not call it.

connect();

// This file runs in the browser.
import { showConnection, socketAddress } from "../../shared/chat/page.ts";

// TODO 2: open a socket, and make the form send. Import what you need from view.ts, and do not
// copy it. `sendOnSubmit` sends by POST: to send over the socket, change it, and do not add a
// second listener.

// TODO 4: read each envelope that arrives, and do what its `command` says.

// TODO 7: when the socket closes, wait a moment, connect again, and catch up.

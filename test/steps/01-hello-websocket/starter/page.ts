// This file runs in the browser.
import { find } from "../../shared/chat/page.ts";

const output = find("#received", HTMLOutputElement);

// TODO 3: open a WebSocket to the server that this page came from.

// TODO 4: when a message arrives, show its text in `output`.

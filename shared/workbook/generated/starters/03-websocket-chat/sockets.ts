import type { Server } from "node:http";
import { createSocketServer, isJsonObject } from "../../shared/chat/server.ts";
import { addMessage, currentCursor, listen, messagesSince, run } from "./store.ts";

export function attachSockets(server: Server): void {
  createSocketServer(server).on("request", (request) => {
    const connection = request.accept();

    // TODO 3: if your page sends over the socket, read its frames here, and store its messages.

    // TODO 4: send this page each new message, in an envelope with a `command`, until it leaves.

    // TODO 6: the page also needs the messages from before it came. None may be missed or doubled.

    // TODO 7: if you read frames, expect anything in one. `JSON.parse` throws for broken text, and
    // an error that you do not catch ends the server. Send the reason for a refusal to the page.
  });
}

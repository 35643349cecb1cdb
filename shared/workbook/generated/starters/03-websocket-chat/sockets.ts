import type { Server } from "node:http";
import { createSocketServer, isJsonObject } from "../../shared/chat/server.ts";

export function attachSockets(server: Server): void {
  createSocketServer(server).on("request", (request) => {
    const connection = request.accept();

    // TODO 3: send this page each new message, in an envelope with a `command`, until it leaves.

    // TODO 5: the page also needs the messages from before it came. None may be missed or doubled.

    // TODO 6: if your page sends messages over the socket, take them here, by the same rules as
    // POST /message. A frame can hold anything, and an error in a listener ends the server.
  });
}

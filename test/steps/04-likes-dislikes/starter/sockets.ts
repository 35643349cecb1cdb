import type { Server } from "node:http";
import type { Message as Frame } from "websocket";
import { createSocketServer, isJsonObject } from "../../shared/chat/server.ts";
import { addMessage, currentCursor, listen, type Message, messagesSince, run } from "./store.ts";

export type ToPage =
  | { command: "history"; run: string; cursor: string; messages: Message[] }
  | { command: "new-message"; cursor: string; message: Message }
  | { command: "error"; error: string };

export function attachSockets(server: Server): void {
  createSocketServer(server).on("request", (request) => {
    const connection = request.accept();
    const send = (envelope: ToPage) => connection.sendUTF(JSON.stringify(envelope));

    // Nothing else can run between these two statements, so no message can fall between them.
    const since = new URLSearchParams(request.resourceURL.search ?? "").get("since");
    send({ command: "history", run, cursor: currentCursor(), messages: messagesSince(since) });
    // TODO 4: tell the page about each reaction too. Add its command where your code lists the
    // kinds of envelope (`ToPage`), and where websocket.ts reads them.
    const stopListening = listen((message) => {
      send({ command: "new-message", cursor: currentCursor(), message });
    });
    connection.on("close", stopListening);

    connection.on("message", (frame) => {
      const error = obey(parseFrame(frame));
      if (error) send({ command: "error", error });
    });
  });
}

/** Does what an envelope asks. Returns the reason if it is refused. */
function obey(envelope: unknown): string | undefined {
  if (!isJsonObject(envelope)) return "A frame must be a JSON object, sent as text.";
  if (envelope.command === "send-message") return addMessage(envelope.message);
  return "The server does not know that command.";
}

function parseFrame(frame: Frame): unknown {
  try {
    return frame.type === "utf8" ? JSON.parse(frame.utf8Data) : undefined;
  } catch {
    return undefined;
  }
}

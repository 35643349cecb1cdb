// Step 4's chat without its two POST routes, for step 5 to add. It gives step 4's answer away.
import type { Server } from "node:http";
import type { Express, Request, Response } from "express";
import { isJsonObject, type JsonObject } from "../json.ts";
import { MAX_WAIT_SECONDS, tooLong } from "../limits.ts";
import { chatPage } from "../serve-page.ts";
import { createSocketServer } from "../socket-server.ts";
import { Feed } from "./feed.ts";
import type { ToPage } from "./protocol.ts";

/** Adds both pages, `GET /messages` and the socket. Gives the messages, for routes to change. */
export function readyMadeChat(app: Express, server: Server): Feed {
  const feed = new Feed();
  app.get("/", (_req, res) => res.redirect("/websocket"));
  app.get("/polling", chatPage(new URL("polling.ts", import.meta.url)));
  app.get("/websocket", chatPage(new URL("websocket.ts", import.meta.url)));
  app.get("/messages", (req, res) => poll(feed, req, res));

  createSocketServer(server).on("request", (request) => {
    const connection = request.accept();
    const send = (envelope: ToPage): void => connection.sendUTF(JSON.stringify(envelope));
    const since = new URLSearchParams(request.resourceURL.search ?? "").get("since");
    send({ command: "history", ...feed.since(since) });
    connection.on("close", feed.listen(send));
    connection.on("message", (frame) => {
      const error = obey(feed, frame.type === "utf8" ? frame.utf8Data : "");
      if (error) send({ command: "error", error });
    });
  });
  return feed;
}

function poll(feed: Feed, { query }: Request, res: Response): void {
  const reply = (): void => {
    if (!res.headersSent) res.set("Cache-Control", "no-store").json(feed.since(query.since));
  };
  const seconds = Math.min(Number(query.wait), MAX_WAIT_SECONDS);
  if (seconds > 0 && feed.since(query.since).messages.length === 0) {
    const timer = setTimeout(reply, seconds * 1000);
    res.on("close", feed.listen(reply)).on("close", () => clearTimeout(timer));
  } else reply();
}

function obey(feed: Feed, text: string): string | undefined {
  let envelope: unknown;
  try {
    envelope = JSON.parse(text);
  } catch {
    return "A frame must be JSON, sent as text.";
  }
  const { command, id, reaction, message: input } = fieldsOf(envelope);
  if (command === "send-message") {
    const { user, message } = fieldsOf(input);
    if (!isText(user) || !isText(message)) return "A message needs a user and a message, as text.";
    return tooLong(user, message) ?? void feed.add(user, message);
  }
  if (command !== "react") return "The server does not know that command.";
  if (reaction !== "like" && reaction !== "dislike") return 'A reaction is "like" or "dislike".';
  if (!isText(id) || !Object.hasOwn(feed.messages, id)) return "No message has that id.";
  feed.count(feed.messages[id], `${reaction}s`);
  return undefined;
}

function fieldsOf(value: unknown): JsonObject {
  return isJsonObject(value) ? value : {};
}

function isText(value: unknown): value is string {
  return typeof value === "string" && value.trim() !== "";
}

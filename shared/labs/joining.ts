// The ways in which a page can get both the history and the stream, and a server for all of them.
import type { connection as Connection } from "websocket";
import { Feed } from "../chat/ready-made/feed.ts";
import type { Message, ToPage } from "../chat/ready-made/protocol.ts";
import { createSocketServer } from "../chat/socket-server.ts";
import type { Bench } from "./tools/bench.ts";

export type History = { cursor: string; messages: Message[] };

export interface JoiningPage {
  /** The last cursor that the page was sent, or "" before the first. */
  cursor: string;
  clear(): void;
  fetchHistory(): Promise<void>;
  connect(query: string): Promise<void>;
}

/** What a page does when it opens, and again after its line has dropped. */
export const STRATEGIES: Record<string, (page: JoiningPage) => Promise<void>> = {
  async "fetch, then connect"(page) {
    page.clear();
    await page.fetchHistory();
    await page.connect("");
  },
  async "connect, then fetch"(page) {
    page.clear();
    await page.connect("");
    await page.fetchHistory();
  },
  async "history on connect"(page) {
    page.clear();
    await page.connect("since=");
  },
  async "a cursor"(page) {
    if (page.cursor === "") await page.fetchHistory();
    await page.connect(`since=${page.cursor}`);
  },
  async "the server keeps track"(page) {
    await page.connect("page=1");
  },
};

export function serveJoining({ app, server }: Bench) {
  const feed = new Feed();
  const open = new Set<Connection>();
  /** For each page that gave a name, the cursor of the last thing that was sent to it. */
  const sentTo = new Map<string, string>();

  app.get("/messages", (_req, res) => res.json(feed.since("")));
  createSocketServer(server).on("request", (request) => {
    const query = new URLSearchParams(request.resourceURL.search ?? "");
    const page = query.get("page");
    const connection = request.accept();
    function send(envelope: ToPage): void {
      if (page && "cursor" in envelope) sentTo.set(page, envelope.cursor);
      connection.sendUTF(JSON.stringify(envelope));
    }
    if (page) send({ command: "history", ...feed.since(sentTo.get(page)) });
    if (query.has("since")) send({ command: "history", ...feed.since(query.get("since")) });
    open.add(connection);
    connection.on("close", feed.listen(send)).on("close", () => open.delete(connection));
  });
  return { feed, open, sentTo };
}

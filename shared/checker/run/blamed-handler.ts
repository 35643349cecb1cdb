// The server's handler that took something which it should have refused, if the work is its own.
import { isAction, type WireEvent } from "../../wire/events.ts";
import type { Finding } from "../finding.ts";
import { onlyOne, type Place } from "../subject/places.ts";
import type { App } from "./app.ts";

/** Which of the requests and frames that were sent to a server a mistake is about. */
function culpritOf(
  app: App,
  { mistake, tried = "" }: Finding,
  sent: WireEvent[],
): WireEvent | undefined {
  const lastRequest = sent.findLast(({ socket }) => !socket);
  const isQuoted = ({ socket, method, url, body }: WireEvent): boolean =>
    tried.endsWith(socket ? `: ${body}` : `${method} ${url} ${body}`);
  switch (mistake) {
    case "no-validation":
    case "truthy-validation":
      return tried.startsWith("This frame") ? sent.at(-1) : (lastRequest ?? sent.at(-1));
    case "socket-skips-validation":
      return sent.findLast(({ socket }) => socket);
    case "no-length-limit":
      return sent.toSorted((a, b) => a.body.length - b.body.length).at(-1);
    case "client-sets-counts":
      // The newest page was opened only to read the count.
      return sent.findLast(({ lane }) => lane !== app.pages.at(-1)?.name);
    case "unknown-reaction-accepted":
    case "unknown-id-broadcast":
      return sent.findLast(isQuoted) ?? (tried.startsWith("curl") ? lastRequest : undefined);
    default:
      return undefined;
  }
}

const wayOf = ({ socket, method, url = "" }: WireEvent): string =>
  socket ? "socket" : `${method} ${url.split("?")[0]}`;

export async function handlerBlamedFor(app: App, finding: Finding): Promise<Place | undefined> {
  const sent = app.wire.events.filter((event) => isAction(event) && event.fate !== "held");
  const [culprit, last] = [culpritOf(app, finding, sent), sent.at(-1)];
  if (!culprit || !last) return undefined;
  // Socket.IO's messages can come as requests, which no route takes.
  const way = wayOf(culprit) === wayOf(last) ? "any" : wayOf(culprit);
  const handlers = await Promise.all(app.servers.map((server) => server.lastHandler(way, true)));
  return onlyOne(handlers.filter(Boolean));
}

// The server's handler that took something which it should have refused.
import type { WireEvent } from "../../wire/events.ts";
import type { Finding } from "../finding.ts";
import { placesOf } from "../server/server-process.ts";
import { onlyOne, type Place } from "../subject/places.ts";
import type { App } from "./app.ts";

const ROUTE = /\.(post|put|patch|delete)\(\s*["'`](\/[^"'`]*)["'`]/;
const ON_MESSAGE = /\.(on|addEventListener)\(\s*["'`]message["'`]|\.onmessage\s*=/;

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
      return lastRequest ?? sent.at(-1);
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
      return mistake?.startsWith("rejects-with-") ? lastRequest : undefined;
  }
}

const pathOf = ({ url = "" }: WireEvent): string => url.split("?")[0];
const wayOf = (event: WireEvent): string =>
  event.socket ? "socket" : `${event.method} ${pathOf(event)}`;

export async function handlerBlamedFor(app: App, finding: Finding): Promise<Place | undefined> {
  const sent = app.wire.events.filter(
    ({ direction, kind, method = "", fate }) =>
      direction === "to-server" &&
      fate !== "held" &&
      (kind === "frame" || (kind === "request" && !/^(GET|HEAD|OPTIONS)$/.test(method))),
  );
  const [culprit, last] = [culpritOf(app, finding, sent), sent.at(-1)];
  if (!culprit || !last) return undefined;
  if (wayOf(culprit) !== wayOf(last)) return onlyHandlerOf(app, culprit);
  const handlers = await Promise.all(app.servers.map((server) => server.lastHandler()));
  return onlyOne(handlers.filter(Boolean));
}

/** Another handler has run since. The code still tells, if just one of its lines could take this. */
async function onlyHandlerOf({ run, subject }: App, event: WireEvent): Promise<Place | undefined> {
  const takesIt = (line: string): boolean => {
    if (event.socket) return ON_MESSAGE.test(line);
    const [, method, route] = ROUTE.exec(line) ?? [];
    if (method?.toUpperCase() !== event.method) return false;
    const [wanted, parts] = [route, pathOf(event)].map((path) => path.split("/").filter(Boolean));
    return (
      wanted.length === parts.length &&
      wanted.every((part, i) => part.startsWith(":") || part === parts[i])
    );
  };
  const programs = await Promise.all(subject.servers.map(({ entry }) => run.program(entry, {})));
  return onlyOne(programs.flatMap((program) => placesOf(program).linesWith(takesIt)));
}

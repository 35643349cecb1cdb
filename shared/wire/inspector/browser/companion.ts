// Runs first in each of the learner's pages while `npm run step` serves it. It reloads the page
// after a save, shows what has gone wrong, and tags the page's traffic with its tab. While all is
// well, it leaves no element, global or storage.
import { type News, TAG } from "../protocol.ts";
import { betweenLoads } from "./between-loads.ts";
import { keepDrafts } from "./drafts.ts";
import { showFault } from "./fault-panel.ts";
import { onUncaught } from "./uncaught.ts";

const RETRY_MS = 1000;

const { load = "", version, standIn, home } = document.currentScript?.dataset ?? {};
document.currentScript?.remove();

const tab: string = betweenLoads(TAG, () => tab) ?? load;
const tag = `${tab}.${load}`;
const [PlainSocket, plainTimeout] = [WebSocket, setTimeout];
let socket: WebSocket;
let heard = version;
const noteSave = keepDrafts();

function hear({ version: newest, fault, isOwn = false }: News): void {
  const isNew = newest !== heard;
  heard = newest;
  if (isNew) {
    noteSave();
    location.reload();
  } else if (fault) showFault(fault, { isOwn, isAlone: standIn !== undefined });
}

// A socket and not a held request: a browser allows six requests at once, and long polls need them.
function listenForSaves(): void {
  socket = new PlainSocket(`${location.origin.replace("http", "ws")}/_wire/page?${TAG}=${tag}`);
  socket.onmessage = ({ data }) => hear(JSON.parse(data));
  socket.onclose = () => plainTimeout(listenForSaves, RETRY_MS);
}
listenForSaves();
onUncaught((error) => {
  const send = () => socket.send(JSON.stringify(error));
  if (socket.readyState === PlainSocket.OPEN) send();
  else socket.addEventListener("open", send);
});

/** The whole address if it leads through the wire, which alone knows to take a tag off. */
function throughWire(address: unknown): string | undefined {
  try {
    const url = new URL(String(address), document.baseURI);
    if (url.hostname === location.hostname && url.port === home) url.port = location.port;
    return url.host === location.host ? url.href : undefined;
  } catch {
    return undefined;
  }
}

window.fetch = new Proxy(fetch, {
  async apply(plainFetch, _self, [input, init]) {
    const request = new Request((!(input instanceof Request) && throughWire(input)) || input, init);
    if (throughWire(request.url)) request.headers.set(TAG, tag);
    return plainFetch(request);
  },
});

XMLHttpRequest.prototype.open = new Proxy(XMLHttpRequest.prototype.open, {
  apply(open, request: XMLHttpRequest, args) {
    const href = throughWire(args[1]);
    Reflect.apply(open, request, href ? args.with(1, href) : args);
    if (href) request.setRequestHeader(TAG, tag);
  },
});

/** These two cannot send a header, so their tag goes at the end of the address. */
function tagging<T extends typeof WebSocket | typeof EventSource>(kind: T): T {
  return new Proxy(kind, {
    construct(_kind, args, subclass) {
      const href = args.length > 0 && throughWire(args[0]);
      if (!href || href.includes("#")) return Reflect.construct(kind, args, subclass);
      const suffix = `${href.includes("?") ? "&" : "?"}${TAG}=${tag}`;
      const made = Reflect.construct(kind, [href + suffix, ...args.slice(1)], subclass);
      return Object.defineProperty(made, "url", { value: made.url.replace(suffix, "") });
    },
  });
}
window.WebSocket = tagging(WebSocket);
window.EventSource = tagging(EventSource);

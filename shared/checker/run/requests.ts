import { request } from "node:http";
import { text } from "node:stream/consumers";
import { headerOf, type WireEvent } from "../../wire/events.ts";
import { elementsIn, parsePage, textIn } from "../browser/markup.ts";
import type { App } from "./app.ts";

export interface Reply {
  status: number;
  text: string;
}

/** A POST whose body the check sends piece by piece. Each piece has arrived when `write` ends. */
export async function beginPost(
  app: App,
  path: string,
  headers: Record<string, string | number>,
  method = "POST",
) {
  const sent = request(app.url + path, { method, headers, agent: false });
  const reply = new Promise<Reply>((resolve, reject) => {
    sent.on("error", reject).on("response", (res) => {
      text(res).then((body) => resolve({ status: res.statusCode ?? 0, text: body }), reject);
    });
  });
  let isOver = false;
  reply
    .catch(() => {})
    .then(() => {
      isOver = true;
    });
  sent.flushHeaders();
  await app.settle();
  return {
    async write(piece: string | Buffer): Promise<void> {
      sent.write(piece);
      await app.settle();
    },
    /** The reply, if the server has given one, or hung up, before the body's end. */
    answered: (): Promise<Reply> | undefined => (isOver ? reply : undefined),
    end(piece: string | Buffer): Promise<Reply> {
      sent.end(piece);
      return reply;
    },
  };
}

const OWN_HEADERS = /^(host|connection|content-length|accept-encoding|transfer-encoding)$/i;
const CURLS_OWN_TYPE = "application/x-www-form-urlencoded";

const quote = (word: string): string => `'${word.replaceAll("'", "'\\''")}'`;

/** The curl command that sends the same request. */
export function asCurl({ subject }: App, event: WireEvent): string {
  const { method, url, headers, body } = event;
  const named = headers.flatMap((name, i) => {
    const own = i % 2 === 1 || OWN_HEADERS.test(name) || headers[i + 1] === CURLS_OWN_TYPE;
    return own ? [] : `-H ${quote(`${name}: ${headers[i + 1]}`)}`;
  });
  const address = `http://localhost:${subject.servers[0].port}${url === "/" ? "" : url}`;
  const words = [
    `curl${method === "GET" ? "" : ` -X ${method}`} ${/[?&]/.test(url) ? quote(address) : address}`,
    ...named,
    ...(method === "GET"
      ? []
      : [`--data ${quote(body.length > 200 ? `${body.slice(0, 40)}…` : body)}`]),
  ];
  return words.join(words.join(" ").length > 66 ? " \\\n  " : " ");
}

/** A reply as a person would want to read it: its status, and the start of its text. */
export function showReply(event: WireEvent): string {
  const isHtml = headerOf(event, "content-type")?.includes("html");
  const [error] = isHtml ? elementsIn(parsePage(event.body), "pre") : [];
  const body = error ? `An HTML error page: ${textIn(error.childNodes[0])}` : event.body;
  const lines = body.slice(0, 400).split("\n").slice(0, 8).join("\n");
  return `status ${event.status}\n${lines}${lines.length < body.length ? "…" : ""}`.trimEnd();
}

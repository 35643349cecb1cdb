export type Direction = "to-server" | "to-page";

/** One thing that crossed the wire, or tried to. */
export interface WireEvent {
  /** A request and its response share this, and so does everything on one socket. */
  exchange: number;
  lane: string;
  kind: "request" | "response" | "frame" | "close";
  direction: Direction;
  /** True for a WebSocket's handshake, its frames and its close. */
  socket: boolean;
  /** The method and address of the request that began the exchange. */
  method: string;
  url: string;
  status?: number;
  /** Names and values in turn, spelled as they were sent. */
  headers: string[];
  /** The start of the body as text, at most `BODY_LIMIT` bytes of it. It grows as the body passes. */
  body: string;
  /** The size on the wire, with headers and frame headers, without HTTP's chunk markers. */
  bytes: number;
  frameType?: "text" | "binary" | "continuation" | "close" | "ping" | "pong";
  /** A held event is recorded twice: as `held`, and again when it has passed. */
  fate: "passed" | "held" | "failed";
  /** `Date.now()` when it was recorded. */
  at: number;
}

export type Match = (event: WireEvent) => boolean;

export const BODY_LIMIT = 64 * 1024;

export function headerOf(event: Pick<WireEvent, "headers">, name: string): string | undefined {
  const index = event.headers.findIndex((text, i) => i % 2 === 0 && text.toLowerCase() === name);
  return index === -1 ? undefined : event.headers[index + 1];
}

/** The first line and headers of an HTTP message, as they are written on the wire. */
export function headOf(firstLine: string, headers: string[]): Buffer {
  const lines = headers.map((text, i) => (i % 2 === 0 ? `${text}: ` : `${text}\r\n`));
  return Buffer.from(`${firstLine}\r\n${lines.join("")}\r\n`, "latin1");
}

export function pairsOf(headers: string[]): [name: string, value: string][] {
  return headers.flatMap((name, i) => (i % 2 === 0 ? [[name, headers[i + 1]]] : []));
}

/** Its body is encoded as a plain HTML form's. */
export const isForm = (event: WireEvent): boolean =>
  !event.socket && Boolean(headerOf(event, "content-type")?.includes("x-www-form-urlencoded"));

/** It tells the server something, and does not only ask or listen. */
export const isAction = ({ direction, kind, method }: WireEvent): boolean =>
  direction === "to-server" &&
  (kind === "frame" || (kind === "request" && !/^(GET|HEAD|OPTIONS)$/.test(method)));

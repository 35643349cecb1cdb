import type { WireEvent } from "../../events.ts";
import { element, showSize, showTime } from "./text.ts";

const FATES = { passed: "", held: "A switch held it.", failed: "It never arrived." };

function titleOf({ kind, socket, method, url, status, frameType, fate }: WireEvent): string {
  if (kind === "frame") return `${frameType} frame`;
  if (kind === "response") return `${status}, the reply to ${method} ${url}`;
  if (kind === "request") return `${method} ${url}`;
  const what = socket ? `The socket at ${url}` : `The connection of ${method} ${url}`;
  return `${what} ${fate === "failed" ? "was cut" : "closed"}`;
}

/** One event in full, exactly as it was sent. `level` is that of its heading. */
export function detailsOf(event: WireEvent, level = 2): HTMLElement[] {
  const { kind, direction, at, bytes, fate, headers, body } = event;
  const way = direction === "to-server" ? "To the server" : "From the server";
  const about = `${way}${at ? ` at ${showTime(at)}` : ""}, ${showSize(bytes)}. ${FATES[fate]}`;
  const parts = [element(`h${level}`, "title", titleOf(event))];
  if (kind !== "close") parts.push(element("p", "", about));
  if (headers.length > 0) {
    const entries = headers.map((text, i) => element(i % 2 === 0 ? "dt" : "dd", "", text));
    parts.push(element(`h${level + 1}`, "part", "Headers"), element("dl", "", ...entries));
  }
  if (kind !== "close" && (body || fate === "passed")) {
    const title = element(
      `h${level + 1}`,
      "part",
      bytes > 64 * 1024 ? "Body, up to its first 64 KiB" : "Body",
    );
    parts.push(title, body ? element("pre", "", body) : element("p", "", "There is no body."));
  }
  return parts;
}

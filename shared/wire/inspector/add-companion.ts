// Puts the companion's script tag into a page on its way to a browser.
import type { IncomingMessage } from "node:http";
import { Transform } from "node:stream";
import { parse, type DefaultTreeAdapterTypes as Tree } from "parse5";
import type { Amendment } from "../crossing.ts";
import { pairsOf } from "../events.ts";

/** A page from the browser's cache would hold an old tag, and would reload for ever. */
const DROPPED = /^(content-length|cache-control|etag|last-modified)$/i;

/** The same policy, but the companion may run. Express's own error pages allow no script at all. */
function allowCompanion(policy: string, host: string): string {
  const directives = new Map<string, string[]>();
  for (const directive of policy.split(";").reverse()) {
    const [name, ...sources] = directive.trim().split(/\s+/);
    if (name) directives.set(name.toLowerCase(), sources);
  }
  for (const [name, scheme] of Object.entries({ "script-src": "http", "connect-src": "ws" })) {
    const sources = directives.get(name) ?? directives.get("default-src");
    const kept = sources?.filter((source) => source !== "'none'");
    if (kept) directives.set(name, [...kept, `${scheme}://${host}/_wire/`]);
  }
  return [...directives].map((directive) => directive.flat().join(" ")).join("; ");
}

/** Where the doctype, `<html>` and `<head>` end, for each that is written in the text. */
function openingEnds({ childNodes }: Tree.ParentNode): number[] {
  return childNodes.flatMap((node) => {
    if (node.nodeName === "#documentType") return node.sourceCodeLocation?.endOffset ?? [];
    if (!("tagName" in node) || !["html", "head"].includes(node.tagName)) return [];
    return [node.sourceCodeLocation?.startTag?.endOffset ?? 0, ...openingEnds(node)];
  });
}

/** Only the first chunk is read, so a page still streams. No byte of the page changes. */
function insert(start: Buffer, tag: string): Buffer {
  const encoding = start[0] === 0xff && start[1] === 0xfe ? "utf16le" : "latin1";
  const [mark] = /^(\xef\xbb\xbf|\ufeff)?/.exec(start.toString(encoding)) ?? [""];
  const text = start.toString(encoding).slice(mark.length);
  // Anything in front of a doctype would put the page in quirks mode. A chunk may end inside one.
  const ends = openingEnds(parse(text, { sourceCodeLocationInfo: true }));
  const end = ends.findLast((each) => text[each - 1] === ">") ?? 0;
  const at = Buffer.byteLength(mark + text.slice(0, end), encoding);
  return Buffer.concat([start.subarray(0, at), Buffer.from(tag, encoding), start.subarray(at)]);
}

/** How to change `reply` so that it holds `tag`, or undefined if it is not a page. */
export function addCompanion(
  reply: IncomingMessage,
  tag: string,
  host = "",
): Amendment | undefined {
  const { "content-type": type = "", "content-encoding": packed } = reply.headers;
  // A page that reloads into an error must reload again after the fix, so the error becomes a page.
  const isTextError =
    (reply.statusCode ?? 0) >= 400 && /^($|text\/plain|application\/json)/i.test(type);
  if (packed || !(isTextError || /^text\/html/i.test(type))) return undefined;

  const headers = pairsOf(reply.rawHeaders).flatMap(([name, value]) => {
    if (DROPPED.test(name) || (isTextError && /^content-type$/i.test(name))) return [];
    return [name, /^content-security-policy$/i.test(name) ? allowCompanion(value, host) : value];
  });
  headers.push("Cache-Control", "no-store");
  if (isTextError) headers.push("Content-Type", "text/html; charset=utf-8");

  // Nothing ends a plaintext element, so no text after it can become markup.
  const asPage = Buffer.from(
    `<!doctype html><meta name="color-scheme" content="light dark">${tag}<plaintext style="white-space:pre-wrap">`,
  );
  let added = false;
  const pass = (chunk: Buffer): Buffer => {
    if (added) return chunk;
    added = true;
    return isTextError ? Buffer.concat([asPage, chunk]) : insert(chunk, tag);
  };
  const body = new Transform({
    transform: (chunk, _encoding, done) => done(null, pass(chunk)),
    flush: (done) => done(null, pass(Buffer.alloc(0))),
  });
  return { headers, body };
}

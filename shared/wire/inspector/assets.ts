// The wire's own pages. Nothing here is read or built until a browser asks for it.
import { createHash } from "node:crypto";
import type { ServerResponse } from "node:http";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { readText } from "../../chat/text-file.ts";

const bundles = new Map<string, Promise<string>>();

const beside = (name: string): URL => new URL(name, import.meta.url);
const read = (name: string): string => readText(beside(name));
const hashOf = (text: string): string =>
  `'sha256-${createHash("sha256").update(text).digest("base64")}'`;

function bundle({ href }: URL): Promise<string> {
  const entryPoints = [fileURLToPath(href)];
  const code =
    bundles.get(href) ??
    build({ entryPoints, bundle: true, write: false, minify: true, logLevel: "silent" }).then(
      ({ outputFiles }) => outputFiles[0].text,
    );
  bundles.set(href, code);
  return code;
}

export function send(res: ServerResponse, status: number, type: string, body: string): void {
  res.writeHead(status, {
    "Content-Type": `${type}; charset=utf-8`,
    "Content-Length": Buffer.byteLength(body),
    "Cache-Control": "no-store",
    "X-Content-Type-Options": "nosniff",
  });
  res.end(body);
}

export async function sendCompanion(res: ServerResponse): Promise<void> {
  send(res, 200, "text/javascript", await bundle(beside("browser/companion.ts")));
}

/** A page that only its owner may read. It has the chat's colours, and can draw a diagram. */
export interface OwnPage {
  html: string;
  styles: URL[];
  script?: URL;
  /** What its script must show to be given anything. */
  key?: string;
  /** What it may do besides, as directives of a content security policy. */
  allows?: string[];
}

export async function sendOwnPage(res: ServerResponse, page: OwnPage): Promise<void> {
  const shared = ["../../chat/style.css", "diagram.css", "arrows.css", "details.css"].map(beside);
  const style = [...shared, ...page.styles].map((file) => readText(file)).join("");
  const script = page.script ? await bundle(page.script) : "";
  const policy = new Map(
    [
      "default-src 'none'",
      `script-src ${hashOf(script)}`,
      `style-src ${hashOf(style)}`,
      "img-src data:",
      "base-uri 'none'",
      "form-action 'none'",
      "frame-ancestors 'none'",
      "require-trusted-types-for 'script'",
      ...(page.allows ?? []),
    ].map((directive) => [directive.split(" ")[0], directive]),
  );
  res.setHeader("Content-Security-Policy", [...policy.values()].join("; "));
  // Without this, a page that opens this one in a window could read it.
  res.setHeader("Cross-Origin-Opener-Policy", "same-origin");
  const tag = script && `<script data-key="${page.key}">${script}</script>`;
  const html = page.html
    .replace("</head>", (end) => `<style>${style}</style>${end}`)
    .replace("</body>", (end) => tag + end);
  send(res, 200, "text/html", html);
}

/** `isFramed` is for a page that has shown the key already. */
export function sendInspector(res: ServerResponse, key: string, isFramed: boolean): Promise<void> {
  return sendOwnPage(res, {
    html: read("inspector.html"),
    styles: [beside("inspector.css")],
    script: beside("browser/inspector-page.ts"),
    key,
    allows: [
      `connect-src ws://${res.req.headers.host}/_wire/traffic`,
      `frame-ancestors '${isFramed ? "self" : "none"}'`,
    ],
  });
}

/** What a browser shows in place of the learner's page. `companion` reloads it after a save. */
export function sendNoAnswer(res: ServerResponse, heading: string, companion: string): void {
  const style = `<style>${read("../../chat/style.css")}</style>`;
  const html = read("no-answer.html")
    .replaceAll("HEADING", heading)
    .replace("</head>", (end) => style + companion + end);
  send(res.setHeader("Connection", "close"), 502, "text/html", html);
}

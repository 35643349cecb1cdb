import { readdirSync } from "node:fs";
import { join } from "node:path";
import { readText } from "../../../../shared/chat/text-file.ts";
import { parsePage } from "../../../../shared/checker/browser/markup.ts";
import { beginPost, fail } from "../../../../shared/checker/scenarios/kit.ts";
import { BEES, type Endpoint } from "../../../../shared/checker/scenarios/middleware/endpoint.ts";
import { SHELLS, Unreadable } from "../../../../shared/checker/shell-words.ts";
import { parseCurl } from "./curl-command.ts";

/** Sends what the learner's own curl command would, and expects the usual reply. */
export async function answersCurlFile(endpoint: Endpoint): Promise<void> {
  const { folder, kind } = endpoint.check.subject;
  const files = readdirSync(folder).filter((name) => /^curl(\.(sh|txt|cmd|bat|ps1))?$/i.test(name));
  const file = files.find((name) => name === "curl.sh") ?? files[0];
  if (!file && kind === "path") {
    endpoint.check.notApplicable("there is no curl.sh beside the server");
  }
  if (!file) fail({ mistake: "curl-unreadable", got: "The file curl.sh is missing." });
  const script = readText(join(folder, file));
  const tried = script.replace(/^\s*#.*\n?/gm, "").trim();

  const right = (await endpoint.askWell()).text;
  const { shell, request } = requestIn(script, tried);
  const { method, url, headers, body = "" } = request;
  const { app } = await endpoint.start();
  app.tried = tried;
  const sized = { ...headers, "content-length": Buffer.byteLength(body) };
  const sending = await beginPost(app, url.pathname + url.search, sized, method);
  const { status, text } = await app.reply(sending.end(body));

  const typed = /^application\/json\s*(;|$)/i.test(headers["content-type"] ?? "");
  if (typed && body !== BEES) {
    app.tried += `\nWith its quotes read as in ${SHELLS[shell]}, the body is: ${body}`;
  }
  if (status < 300 && text === right) return;
  const isPage = parsePage(text).childNodes[0].nodeName === "#documentType";
  const got = `status ${status}\n${isPage ? "An HTML error page" : text}`.slice(0, 400).trimEnd();
  const mistake = typed ? "curl-request-changed" : "curl-not-fixed";
  const isNear = !typed && /content-type/i.test(tried);
  const near = isNear
    ? "\nYou have found the right header. Look at how it is written, and at its value."
    : "";
  fail({ mistake, expected: right.trimEnd(), got: got + near, isQuoted: true });
}

function requestIn(script: string, tried: string): ReturnType<typeof parseCurl> {
  try {
    const read = parseCurl(script);
    const { protocol, hostname, origin } = read.request.url;
    // The request goes to the learner's server, whichever of this machine's ports is named.
    if (protocol === "http:" && ["localhost", "127.0.0.1", "[::1]"].includes(hostname)) {
      return read;
    }
    throw new Unreadable(`The address must be your own server's, and ${origin} is not.`);
  } catch (error) {
    if (!(error instanceof Unreadable)) throw error;
    fail({ mistake: "curl-unreadable", tried, isQuoted: true, got: error.message });
  }
}

// Starts each server alone, to learn its port and which pages it serves.

import { relative, sep } from "node:path";
import request from "supertest";
import { decodeText, readText } from "../../chat/text-file.ts";
import { attributeOf, elementsIn, parsePage } from "../browser/markup.ts";
import { fail } from "../finding.ts";
import { MOST_ADDRESSES } from "../limits.ts";
import type { App } from "../run/app.ts";
import { startBesideNode } from "../run/node-start.ts";
import type { Run } from "../run/run.ts";
import { USUAL_PORT } from "../subject/given.ts";
import type { ServerEntry } from "../subject/subject.ts";
import { subjectFor } from "./chat.ts";
import { type Trial, tryOut } from "./trial.ts";

export interface KnownServer extends ServerEntry {
  /** False if it listens wherever PORT says, and has no port of its own. */
  hasOwnPort: boolean;
  /** Its address for each page's file that it serves. */
  serves: Map<string, string>;
  /** Its addresses whose page is in no file, such as those made from a template. */
  makes: string[];
}

export const nameIn = (folder: string, file: string): string =>
  relative(folder, file).replaceAll(sep, "/");

async function pageAt(app: App, path: string): Promise<string | undefined> {
  const outcome = await app.outcome(request(app.url).head(path).redirects(5));
  const isPage = outcome?.status === "fulfilled" && outcome.value.type === "text/html";
  if (!isPage || !outcome.value.ok) return undefined;
  const { body } = await app.reply(request(app.url).get(path).redirects(5).responseType("blob"));
  return decodeText(body);
}

/** `a/b/index.html` may be at `/`, `/index.html`, `/index`, `/b/`, `/b/index.html`, and so on. */
function addressesFor(name: string): string[] {
  const parts = name.split("/").map(encodeURIComponent);
  return parts
    .map((_, i) => `/${parts.slice(-i - 1).join("/")}`)
    .flatMap((path) => [path, path.replace(/(index)?\.html?$/i, "")]);
}

async function pagesOf(app: App, folder: string, files: string[]) {
  const pages = { serves: new Map<string, string>(), makes: [] as string[] };
  const texts = files.map((file) => readText(file));
  const paths = new Set(["/", ...files.flatMap((file) => addressesFor(nameIn(folder, file)))]);
  const seen = new Set<string>();
  for (const path of paths) {
    const html = await pageAt(app, path);
    if (html === undefined || seen.has(html)) continue;
    seen.add(html);
    const file = files[texts.indexOf(html)];
    if (file) pages.serves.set(file, path);
    else if (/<script/i.test(html)) pages.makes.push(path);
    const links = elementsIn(parsePage(html), "a").map((link) => attributeOf(link, "href") ?? "");
    const own = links.filter((href) => /^\/(?!\/)[\w/.-]+$/.test(href));
    if (path === "/") for (const href of own.slice(0, MOST_ADDRESSES)) paths.add(href);
  }
  return pages;
}

export async function learnServer(
  run: Run,
  folder: string,
  server: Omit<ServerEntry, "port">,
  pages: string[],
): Promise<Trial<KnownServer>> {
  const address = { origin: `http://localhost:${USUAL_PORT}`, path: "/" };
  const servers: [ServerEntry] = [{ ...server, port: USUAL_PORT }];
  const subject = subjectFor({ folder, page: "", address, servers });
  const start = (env: { PORT?: undefined }): Promise<Trial<KnownServer>> =>
    tryOut(run, subject, async (check) => {
      const refusal = await (await startBesideNode(check, { env }))();
      if (refusal) fail(refusal);
      const app = check.app as App;
      const { asked = 0 } = app.server.listeners.find(({ port }) => port === app.server.port) ?? {};
      const hasOwnPort = asked > 0 && "PORT" in env;
      const known = { ...server, port: asked || USUAL_PORT, hasOwnPort };
      return { ...known, ...(await pagesOf(app, folder, pages)) };
    });
  const first = await start({ PORT: undefined });
  if (first.value || first.isOurs) return first;
  const second = await start({});
  return second.value ? second : first;
}

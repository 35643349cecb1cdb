// Starts each server alone, to learn its port and which pages it serves.

import { dirname, relative, sep } from "node:path";
import request from "supertest";
import { decodeText, readText } from "../../chat/text-file.ts";
import { attributeOf, elementsIn, parsePage } from "../browser/markup.ts";
import { fail } from "../finding.ts";
import { MOST_ADDRESSES, MOST_ROUTES } from "../limits.ts";
import type { App } from "../run/app.ts";
import { startBesideNode } from "../run/node-start.ts";
import type { Run } from "../run/run.ts";
import { USUAL_PORT } from "../subject/given.ts";
import { NO_PAGE_FILE } from "../subject/missing-files.ts";
import { notInstalled } from "../subject/packages.ts";
import type { ServerEntry } from "../subject/subject.ts";
import { subjectFor } from "./chat.ts";
import { type Trial, tryOut } from "./trial.ts";

export interface KnownServer extends ServerEntry {
  /** False if it listens wherever PORT says, and has no port of its own. */
  hasOwnPort: boolean;
  /** Its address for each page's file that it serves. */
  serves: Map<string, string>;
  /** Its pages that are in no file, such as those made from a template. */
  makes: MadePage[];
}

export interface MadePage {
  path: string;
  /** There is none if the page's code does not compile, or is missing. */
  html?: string;
}

type Pages = Pick<KnownServer, "serves" | "makes">;

const OWN_PATH = /^\/(?!\/)[\w/.-]*$/;

export const nameIn = (folder: string, file: string): string =>
  relative(folder, file).replaceAll(sep, "/");

/** Of two names that `nameIn` gave. */
export const sharedFolders = (one: string, other: string): number =>
  one.split("/").findIndex((part, i) => part !== other.split("/")[i]);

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

/** What a route answers at once. One that holds the request is no page, so it is not waited for. */
async function pageOfRoute(app: App, path: string): Promise<MadePage | undefined> {
  let reply: request.Response | undefined;
  request(app.url)
    .head(path)
    .end((_, response) => {
      reply = response;
    });
  await app.until(() => reply, 0);
  const { errors } = await app.server.observe();
  if (errors.some((error) => error.buildErrors || error.message.startsWith(NO_PAGE_FILE))) {
    return { path };
  }
  // Express loads a template engine only when a page needs it.
  const [, engine] = /Cannot find module '(\w[\w.-]*)'/.exec(`${errors.at(-1)?.message}`) ?? [];
  if (engine) throw notInstalled([{ name: engine, from: dirname(app.subject.servers[0].entry) }]);
  const html = reply?.ok && (await pageAt(app, path));
  return html ? { path, html } : undefined;
}

function add({ serves, makes }: Pages, { path, html }: MadePage, files: string[]): void {
  const file = files.find((each) => readText(each) === html);
  const twin = makes.find((each) => each.path === path || (html && each.html === html));
  if (file) serves.set(file, serves.get(file) ?? path);
  // A page is known by its own address, and not by the "/" that leads to it.
  else if (twin) twin.path = twin.path === "/" ? path : twin.path;
  else if (!html || /<script/i.test(html)) makes.push({ path, html });
}

/** The addresses of its Express routes. A router's may lie under any path that has a `use`. */
async function routesOf(app: App): Promise<string[]> {
  const { getRoutes, mountPaths } = await app.server.observe();
  const paths = ["", ...mountPaths].flatMap((top) => [top, ...getRoutes.map((end) => top + end)]);
  return [...new Set(paths)].filter((path) => OWN_PATH.test(path)).slice(0, MOST_ROUTES);
}

async function pagesOf(app: App, folder: string, files: string[]): Promise<Pages> {
  const pages: Pages = { serves: new Map(), makes: [] };
  const paths = new Set(["/", ...files.flatMap((file) => addressesFor(nameIn(folder, file)))]);
  for (const path of paths) {
    const html = await pageAt(app, path);
    if (!html) continue;
    add(pages, { path, html }, files);
    const links = elementsIn(parsePage(html), "a").map((link) => attributeOf(link, "href") ?? "");
    const own = links.filter((href) => OWN_PATH.test(href));
    if (path === "/") for (const href of own.slice(0, MOST_ADDRESSES)) paths.add(href);
  }
  return pages;
}

export async function learnServer(
  run: Run,
  folder: string,
  server: Omit<ServerEntry, "port">,
  files: string[],
): Promise<Trial<KnownServer>> {
  // Of several files with the same text, a server is taken to serve the nearest.
  const nearness = (file: string): number =>
    sharedFolders(nameIn(folder, file), nameIn(folder, server.entry));
  const pages = files.toSorted((a, b) => nearness(b) - nearness(a));
  const address = { origin: `http://localhost:${USUAL_PORT}`, path: "/" };
  const servers: [ServerEntry] = [{ ...server, port: USUAL_PORT }];
  const subject = subjectFor({ folder, page: "", address, servers });
  async function start(env: { PORT?: undefined }): Promise<Trial<KnownServer>> {
    let routes: string[] = [];
    const trial = await tryOut(run, subject, async (check) => {
      const refusal = await (await startBesideNode(check, { env }))();
      if (refusal) fail(refusal);
      const app = check.app as App;
      const { asked = 0 } = app.server.listeners.find(({ port }) => port === app.server.port) ?? {};
      const hasOwnPort = asked > 0 && "PORT" in env;
      const known = { ...server, port: asked || USUAL_PORT, hasOwnPort };
      routes = await routesOf(app);
      return { ...known, ...(await pagesOf(app, folder, pages)) };
    });
    // Each route gets a new server, since a request that no page sends may crash it.
    for (const path of routes) {
      const { value, isOurs, problem } = await tryOut(run, subject, async (check) =>
        pageOfRoute(await check.start({ env }), path),
      );
      if (isOurs) return { isOurs, problem };
      if (value && trial.value) add(trial.value, value, pages);
    }
    return trial;
  }
  const first = await start({ PORT: undefined });
  if (first.value || first.isOurs) return first;
  const second = await start({});
  return second.value ? second : first;
}

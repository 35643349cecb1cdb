// The guesses at where a page is opened and which server is its own, the likeliest first.
import { existsSync, readdirSync } from "node:fs";
import { dirname, join } from "node:path";
import { readText } from "../../chat/text-file.ts";
import { hasOnlyStandIns, viteRootOf } from "../browser/vite-project.ts";
import { MOST_ADDRESSES } from "../limits.ts";
import { codeIn } from "../subject/program-files.ts";
import type { PageAddress } from "../subject/subject.ts";
import type { Chat, Setting } from "./chat.ts";
import { type KnownServer, nameIn, sharedFolders } from "./servers.ts";

/** Where the Live Server of VS Code puts a page. */
const FILE_SERVER = "http://localhost:5500";
const ORIGIN = /(?<=["'`=,]\s?)https?:\/\/[a-z0-9.-]+(:\d+)?(?=\/?["'`,\s])/gi;
const ORIGIN_FROM_OUTSIDE = /origin\w*\W+process\.env|process\.env\.\w*(origin|front|client|cors)/i;

export interface Guess extends Setting, Pick<Chat, "doubts"> {
  /** How surely the page belongs to this server. A lesser one is only for what fails with it. */
  claim: number;
}

/** A server's code, and the settings beside it. */
function textsOf({ root, entry }: KnownServer): string {
  const folder = root ?? dirname(entry);
  const names = [...codeIn(folder).filter((name) => /\.[cm]?[jt]s$/.test(name)), ".env"];
  const files = new Set([entry, ...names.map((name) => join(folder, name))]);
  return [...files].filter(existsSync).map(readText).join("\n");
}

/** A server may allow only the origins that it names. */
function originsFor(server: KnownServer): string[] {
  const isLocal = (origin: string): boolean => /\/\/(localhost|127\.)/.test(origin);
  const named = (textsOf(server).match(ORIGIN) ?? [])
    .filter((origin) => URL.canParse(origin) && !origin.endsWith(`:${server.port}`))
    .sort((a, b) => Number(isLocal(b)) - Number(isLocal(a)));
  return [...new Set([FILE_SERVER, ...named])].slice(0, MOST_ADDRESSES);
}

/** A page's own folder is served, unless the page reaches above it. */
function siteFor(folder: string, file: string): Pick<PageAddress, "site" | "path"> {
  const beside = readdirSync(dirname(file), { withFileTypes: true })
    .filter((entry) => entry.isFile() && /\.m?js$/.test(entry.name))
    .map(({ name }) => join(dirname(file), name));
  const climbs = /(src=|href=|from |import )["']\.\.\/[^"']*\.(m?js|css)/;
  const site = [file, ...beside].some((each) => climbs.test(readText(each)))
    ? folder
    : dirname(file);
  const path = `/${nameIn(site, file).split("/").map(encodeURIComponent).join("/")}`;
  // A page's own router knows "/", and not "/index.html".
  return { site, path: path === "/index.html" ? "/" : path };
}

/** How alike two files' paths are, by the transport that they name. */
const kindsAlike = (page: string, server: string): number =>
  [/poll/i, /socket|\bws/i].filter((kind) => kind.test(page) === kind.test(server)).length;

function withOthers(own: KnownServer, all: KnownServer[]): Setting["servers"] {
  const others = all.filter(
    ({ port }, i) => port !== own.port && all.findIndex((each) => each.port === port) === i,
  );
  const plain = ({ entry, root, port }: KnownServer) => ({ entry, root, port });
  return [plain(own), ...others.map(plain)];
}

function guessAt(
  folder: string,
  page: string,
  address: PageAddress,
  own: KnownServer,
  all: KnownServer[],
  claim = 0,
): Guess {
  const doubts: Chat["doubts"] = {};
  if (!own.hasOwnPort) doubts.port = "the server listens wherever PORT says";
  const built = address.site && viteRootOf(address.site, join(folder, page));
  if (built && hasOnlyStandIns(built)) doubts.port = "the page's .env is not in the folder";
  if (!address.site) doubts.origin = "the server serves the page itself";
  else if (ORIGIN_FROM_OUTSIDE.test(textsOf(own))) doubts.origin = "a variable names the origin";
  return { folder, page, address, servers: withOthers(own, all), doubts, claim };
}

const servedAt = ({ port }: KnownServer, path: string): PageAddress => ({
  origin: `http://localhost:${port}`,
  path,
});

/** For each server, the page at each origin that may suit it. */
export function guessesForFile(
  folder: string,
  file: string,
  files: string[],
  all: KnownServer[],
): Guess[][] {
  const page = nameIn(folder, file);
  const hold = (server: KnownServer, each: string): number =>
    Number(server.serves.has(each)) * 100 +
    sharedFolders(nameIn(folder, each), nameIn(folder, server.entry)) * 3;
  const rank = (server: KnownServer): number =>
    hold(server, file) + kindsAlike(page, nameIn(folder, server.entry));
  const strongest = Math.max(...all.map((server) => hold(server, file)));
  // A server that has a page of its own must not stand in for this one's.
  const mayBeOwn = (server: KnownServer): boolean =>
    hold(server, file) === strongest ||
    files.every((each) => hold(server, each) <= hold(server, file));
  return all
    .filter(mayBeOwn)
    .sort((a, b) => rank(b) - rank(a))
    .map((own) => {
      const path = own.serves.get(file);
      // A Vite project runs only once it is built, even where its server hands out its sources.
      const built = viteRootOf(dirname(file), file) && siteFor(folder, file);
      const addresses = path
        ? [{ ...servedAt(own, path), ...built }]
        : originsFor(own).map((origin) => ({ origin, ...siteFor(folder, file) }));
      return addresses.map((address) => guessAt(folder, page, address, own, all, rank(own)));
    });
}

export const guessesForAddress = (
  folder: string,
  path: string,
  own: KnownServer,
  all: KnownServer[],
): Guess[][] => [[guessAt(folder, path, servedAt(own, path), own, all)]];

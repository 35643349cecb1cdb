// A plain file server, for a page that no server of its app serves. Its traffic is not on the wire.
import { readdirSync, readFileSync, realpathSync, statSync } from "node:fs";
import { extname, join } from "node:path";
import { readText } from "../../chat/text-file.ts";
import { isInside } from "../paths.ts";
import { viteRootOf } from "./vite-project.ts";

const TEXT_TYPES: Record<string, string> = {
  ".html": "text/html",
  ".htm": "text/html",
  ".js": "text/javascript",
  ".mjs": "text/javascript",
  ".css": "text/css",
  ".json": "application/json",
  ".txt": "text/plain",
  ".svg": "image/svg+xml",
};

/** The file at an address's path, or a folder's index.html. It is never outside the site. */
export function fileAt(site: string, pathname: string): string | undefined {
  try {
    let path = site;
    for (const name of decodeURIComponent(pathname).split("/")) if (name) path = entry(path, name);
    if (statSync(path).isDirectory()) path = entry(path, "index.html");
    return statSync(path).isFile() && isInside(realpathSync.native(site), realpathSync.native(path))
      ? path
      : undefined;
  } catch {
    // A bad escape, a name that is not there, or a folder that may not be read.
    return undefined;
  }
}

/** Windows and macOS find a file whatever the case of its name, and so its author never noticed. */
function entry(folder: string, wanted: string): string {
  const plain = (name: string): string => name.normalize().toLowerCase();
  const names = readdirSync(folder);
  const found = names.includes(wanted) ? wanted : names.find((n) => plain(n) === plain(wanted));
  if (!found) throw new Error(`${folder} has no ${wanted}`);
  return join(folder, found);
}

/** The file that a request asks for, if the page has a site and the site has that file. */
export async function fromSite(
  { site, url }: { site?: string; url: string },
  request: Request,
): Promise<Response | undefined> {
  if (!site || !["GET", "HEAD"].includes(request.method)) return undefined;
  const [address, page] = [new URL(request.url), new URL(url)];
  if (address.origin !== page.origin) return undefined;
  const file = fileAt(site, address.pathname) ?? publicFile(site, page, address);
  if (!file) return undefined;
  const type = TEXT_TYPES[extname(file).toLowerCase()];
  const body = type ? readText(file) : readFileSync(file);
  const headers = { "content-type": type ? `${type}; charset=utf-8` : "application/octet-stream" };
  const response = new Response(request.method === "GET" ? body : null, { headers });
  return Object.defineProperty(response, "url", { value: address.href });
}

/** Vite also serves what is in a project's `public` folder. */
function publicFile(site: string, page: URL, { pathname }: URL): string | undefined {
  const pageFile = fileAt(site, page.pathname);
  const root = pageFile && viteRootOf(site, pageFile);
  return root && (fileAt(join(root, "public"), pathname) ?? fileAt(root, pathname));
}

// A plain file server, for a page that no server of its app serves. Its traffic is not on the wire.
import { existsSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";

/** The file that a request asks for, if the page has a site and the site has that file. */
export async function fromSite(
  { site, url }: { site?: string; url: string },
  request: Request,
): Promise<Response | undefined> {
  const address = new URL(request.url);
  if (!site || request.method !== "GET" || address.origin !== new URL(url).origin) return undefined;
  const file = join(site, decodeURIComponent(address.pathname));
  return existsSync(file) && statSync(file).isFile() ? new Response(readFileSync(file)) : undefined;
}

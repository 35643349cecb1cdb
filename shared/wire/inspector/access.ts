import type { IncomingMessage } from "node:http";

const LOOPBACK = /^(::1|(::ffff:)?127\.[\d.]+)$/;
const LOCAL_NAME = /^(([\w-]+\.)*localhost\.?|127(\.\d+){3}|\[::1\])(:\d+)?$/i;

type Asking = Pick<IncomingMessage, "headers"> & { socket: { remoteAddress?: string } };

const isLocalPage = (url = ""): boolean => URL.canParse(url) && LOCAL_NAME.test(new URL(url).host);

/** True if listening there lets in other machines. */
export const opensToOthers = (host = ""): boolean =>
  host !== "" && !LOOPBACK.test(host) && !LOCAL_NAME.test(host);

/**
 * Names the site that is behind a request, unless that is on this machine. A browser on this
 * machine asks for any page that is open in it, so the peer's address does not tell.
 */
export function foreignSiteOf({ headers }: Asking): string | undefined {
  const { host = "localhost", origin, referer } = headers;
  if (!LOCAL_NAME.test(host)) return host;
  if (origin !== undefined && origin !== "null") return isLocalPage(origin) ? undefined : origin;
  // A picture, a script or a frame has no Origin. A link that someone follows shows its site nothing.
  const isLink = origin === undefined && headers["sec-fetch-dest"] === "document";
  const isCrossSite = (headers["sec-fetch-site"] ?? (origin && "cross-site")) === "cross-site";
  if (!isCrossSite || isLink || isLocalPage(referer)) return undefined;
  return referer ?? "a page with no address, such as a file";
}

/**
 * The peer shuts out other machines when HOST opens the port to them. The name shuts out a site
 * whose own name was pointed at this machine. The last header shuts out a tunnel's visitors.
 */
export function isFromThisMachine({ socket, headers }: Asking): boolean {
  return (
    LOOPBACK.test(socket.remoteAddress ?? "") &&
    LOCAL_NAME.test(headers.host ?? "") &&
    !headers["x-forwarded-for"] &&
    !headers.forwarded
  );
}

export function isSameOrigin({ headers: { origin = "", host } }: Asking): boolean {
  return origin.replace(/^https?:\/\//, "") === host;
}

/** False for a script's request. The learner's pages share the inspector's origin. */
export function isVisit({ headers }: Asking): boolean {
  return (headers["sec-fetch-dest"] ?? "document") === "document";
}

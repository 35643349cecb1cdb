// The rules of https://fetch.spec.whatwg.org/#http-cors-protocol, as Chromium applies them.

/** A request to another origin. */
export interface CrossOrigin {
  /** The page's origin. */
  origin: string;
  method: string;
  /** Those that the page has set. */
  headers: Headers;
  hasCredentials: boolean;
}

const SIMPLE_METHODS = ["GET", "HEAD", "POST"];
const SIMPLE_HEADERS = ["accept", "accept-language", "content-language"];
const SIMPLE_TYPES =
  /^(application\/x-www-form-urlencoded|multipart\/form-data|text\/plain)\s*(;|$)/i;
const ALWAYS_EXPOSED =
  /^(cache-control|content-(language|length|type)|expires|last-modified|pragma)$/;

/** The names of the headers that a page may send to another origin only with its permission. */
export function unsafeHeaders(headers: Headers): string[] {
  return [...headers].flatMap(([name, value]) => {
    const isSimple =
      name === "content-type" ? SIMPLE_TYPES.test(value) : SIMPLE_HEADERS.includes(name);
    return isSimple ? [] : name;
  });
}

/** The headers of the OPTIONS request that must go first, if one must. */
export function preflightFor({ origin, method, headers }: CrossOrigin): Headers | undefined {
  const names = unsafeHeaders(headers).join(",");
  if (SIMPLE_METHODS.includes(method) && !names) return undefined;
  const asking = new Headers({ origin, "access-control-request-method": method });
  if (names) asking.set("access-control-request-headers", names);
  return asking;
}

/** What keeps the page from reading a reply with these headers, as the end of a sentence. */
export function whyUnreadable(request: CrossOrigin, reply: Headers): string | undefined {
  const { origin, hasCredentials } = request;
  const allowed = reply.get("access-control-allow-origin");
  if (allowed === null) return "has no Access-Control-Allow-Origin header";
  if (allowed !== origin && allowed !== "*") return `allows only the origin "${allowed}"`;
  if (!hasCredentials) return undefined;
  if (allowed === "*") return 'allows the origin "*", which does not count with credentials';
  if (reply.get("access-control-allow-credentials") === "true") return undefined;
  return "has no Access-Control-Allow-Credentials: true";
}

/** What, in the reply to a preflight, keeps the request from being sent. */
export function whyNotAllowed(
  request: CrossOrigin,
  { status, headers }: { status: number; headers: Headers },
): string | undefined {
  const unreadable = whyUnreadable(request, headers);
  if (unreadable) return unreadable;
  if (status < 200 || status > 299) return `has status ${status}`;
  const { method } = request;
  const methods = headers.get("access-control-allow-methods");
  if (!SIMPLE_METHODS.includes(method) && !lists(request, methods, method)) {
    return `does not have ${method} in Access-Control-Allow-Methods`;
  }
  const names = headers.get("access-control-allow-headers")?.toLowerCase();
  const refused = unsafeHeaders(request.headers).find((name) => !lists(request, names, name));
  return refused && `does not have ${refused} in Access-Control-Allow-Headers`;
}

/** The headers of a reply that the page may see. */
export function exposedHeaders(request: CrossOrigin, reply: Headers): Headers {
  const names = reply.get("access-control-expose-headers")?.toLowerCase();
  return new Headers(
    [...reply].filter(([name]) => ALWAYS_EXPOSED.test(name) || lists(request, names, name)),
  );
}

function lists(request: CrossOrigin, list: string | null | undefined, name: string): boolean {
  const items = list?.split(",").map((item) => item.trim()) ?? [];
  return items.includes(name) || (items.includes("*") && !request.hasCredentials);
}

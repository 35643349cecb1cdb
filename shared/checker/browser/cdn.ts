// Tells from a script's address on another host which package it is. Nothing is ever fetched there.
import { isLocal } from "./reach.ts";

export interface Library {
  /** Its name on npm. */
  name: string;
  /** The first number of the version that the address asks for. */
  major?: number;
  /** The file inside the package, or "". */
  path: string;
}

interface WellKnown {
  /** The name that its script gives the page. */
  global: string;
  /** From this version on, a chat can use any in place of another. */
  sameSince: number;
}

export const WELL_KNOWN: Record<string, WellKnown | undefined> = {
  "socket.io-client": { global: "io", sameSince: 3 },
  axios: { global: "axios", sameSince: 0 },
  jquery: { global: "jQuery", sameSince: 3 },
  dompurify: { global: "DOMPurify", sameSince: 2 },
  marked: { global: "marked", sameSince: 4 },
  dayjs: { global: "dayjs", sameSince: 1 },
  moment: { global: "moment", sameSince: 2 },
  lodash: { global: "_", sameSince: 4 },
  react: { global: "React", sameSince: 18 },
  "react-dom": { global: "ReactDOM", sameSince: 18 },
  vue: { global: "Vue", sameSince: 3 },
  bootstrap: { global: "bootstrap", sameSince: 5 },
};

/** Scripts whose work no check can see, or that is done here, and the code that stands in for each. */
const NOT_NEEDED: [RegExp, string][] = [
  [/tailwind/, "window.tailwind = {};"],
  [/font-?awesome|ionicons|popper|babel/, ""],
  [/lucide/, "window.lucide = { createIcons() {} };"],
  [/feather/, "window.feather = { replace() {} };"],
];

const NPM_PATH = String.raw`(?<name>(?:@[\w.-]+/)?\w[\w.-]*)(?:@(?<version>[^/]*))?/?(?<path>.*)`;
const ADDRESSES = [
  new RegExp(
    String.raw`^(?:unpkg\.com|esm\.sh|esm\.run|cdn\.skypack\.dev|\w+\.jsdelivr\.net/npm)/${NPM_PATH}`,
  ),
  /^(?:cdnjs\.cloudflare|ajax\.googleapis)\.com\/ajax\/libs\/(?<name>\w[\w.-]*)\/(?<version>[^/]+)\/(?<path>.*)/,
  /^cdn\.(?<name>socket\.io)\/(?:socket\.io-)?(?<version>[\d.]*)/,
  /^code\.jquery\.com\/(?<name>jquery)-(?<version>\d|latest)/,
  /^\w+\.bootstrapcdn\.com\/(?<name>bootstrap)\/(?<version>[^/]+)\/(?<path>.*)/,
  // Every Socket.IO server has its client here, a deployed one too.
  /\/(?<name>socket\.io)\/socket\.io(?:\.esm)?(?:\.min)?\.js$/,
];
const ON_NPM: Record<string, string | undefined> = {
  "socket.io": "socket.io-client",
  "moment.js": "moment",
  "lodash.js": "lodash",
  "mustache.js": "mustache",
  "handlebars.js": "handlebars",
  "limonte-sweetalert2": "sweetalert2",
  "twitter-bootstrap": "bootstrap",
};

export function libraryAt({ host, pathname }: URL): Library | undefined {
  const groups = ADDRESSES.map((each) => each.exec(host + pathname)?.groups).find(Boolean);
  if (!groups) return undefined;
  // A URL escapes the marks of a range, such as >, and on newer Nodes ^ too.
  const version = groups.version?.replace(/%[\da-f]{2}/gi, " ") ?? "";
  const [name, major] = [groups.name.toLowerCase(), /\d+/.exec(version)?.[0]];
  return {
    name: ON_NPM[name] ?? name,
    major: major ? Number(major) : undefined,
    path: groups.path?.replace(/\/?\+esm$/, "") ?? "",
  };
}

export const standInFor = ({ href }: URL): string | undefined =>
  NOT_NEEDED.find(([pattern]) => pattern.test(href))?.[1];

/** Whether an address is on another computer than the page's own and the reviewer's. */
export const isElsewhere = (address: URL, page: URL): boolean =>
  address.protocol.startsWith("http") && address.hostname !== page.hostname && !isLocal(address);

/** Whether a page's error is what the lack of the script at `address` would cause. */
export function isLackOf(address: string, message: string): boolean {
  if (message.includes(address)) return true;
  const global = WELL_KNOWN[libraryAt(new URL(address))?.name ?? ""]?.global;
  if (!global) return /ReferenceError: \S+ is not defined|window\.\w+ is not a/.test(message);
  const names = global === "jQuery" ? String.raw`jQuery|\$` : global;
  return new RegExp(String.raw`(?<![\w$])(${names}) is not (defined|a )`).test(message);
}

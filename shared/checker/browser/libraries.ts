// Serves a script of a CDN from an installed package.
import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { readText } from "../../chat/text-file.ts";
import { PACKAGES } from "../paths.ts";
import { bundle } from "./bundle.ts";
import { type Library, libraryAt, WELL_KNOWN } from "./cdn.ts";
import { fileAt } from "./site.ts";

/** A script on another host that no installed package can stand in for. */
export interface MissingScript {
  address: string;
  /** Installs its package, where the address tells which that is. */
  command?: string;
}

interface Installed {
  /** The `node_modules` that has it. */
  packages: string;
  /** The files that it offers to CDNs. */
  offered: string[];
}

/** React's two scripts must share one React, and its newer packages have no script for a page. */
const REACT_DOM = `window.ReactDOM = { ...require("react-dom"), ...require("react-dom/client") };`;

export function missingScript(address: URL): MissingScript {
  const library = libraryAt(address);
  if (!library) return { address: address.href };
  const version = library.major === undefined ? "" : `@${library.major}`;
  return {
    address: address.href,
    command: `npm install --ignore-scripts ${library.name}${version}`,
  };
}

/** The library's package, in or above one of the app's folders, or else among the workbook's. */
export function installed({ name, major }: Library, folders: string[]): Installed | undefined {
  const since = WELL_KNOWN[name]?.sameSince ?? Number.POSITIVE_INFINITY;
  for (const packages of [...folders.flatMap(packageFolders), PACKAGES]) {
    const manifest = join(packages, name, "package.json");
    if (!existsSync(manifest)) continue;
    const { version, unpkg, jsdelivr } = JSON.parse(readText(manifest));
    const has = Number.parseInt(version, 10);
    if (has === major || Math.min(has, major ?? has) >= since || major === undefined) {
      return { packages, offered: [unpkg, jsdelivr].filter(Boolean) };
    }
  }
  return undefined;
}

function packageFolders(folder: string): string[] {
  const above = dirname(folder) === folder ? [] : packageFolders(dirname(folder));
  return [join(folder, "node_modules"), ...above];
}

/** Socket.IO's server package carries the client too, and an app seldom installs both. */
export function socketClient(
  library: Library,
  folders: string[],
  file: string,
): string | undefined {
  if (library.name !== "socket.io-client") return undefined;
  const server = installed({ ...library, name: "socket.io" }, folders);
  return server && fileAt(join(server.packages, "socket.io"), `client-dist/${file}`);
}

/** The code of a classic script on a CDN, or undefined if its package is not installed. */
export async function libraryCode(address: URL, folders: string[]): Promise<string | undefined> {
  const library = libraryAt(address);
  if (!library) return undefined;
  const client = socketClient(library, folders, "socket.io.js");
  if (client) return readText(client);
  const found = installed(library, folders);
  if (!found) return undefined;

  const { name, path } = library;
  const asked = [path, path.replace(".min.", "."), `dist/${path}`];
  const files = [...asked, ...found.offered, `dist/${name}.js`];
  const file = files
    .map((each) => fileAt(join(found.packages, name), each))
    .find((each) => each?.endsWith("js"));
  if (file) return readText(file);
  const global = WELL_KNOWN[name]?.global;
  if (!global) return undefined;
  const contents =
    name === "react-dom"
      ? REACT_DOM
      : `const all = require("${name}"); window.${global} = all.default ?? all;`;
  const { code } = await bundle({
    stdin: { contents, resolveDir: found.packages },
    alias:
      name === "react-dom" ? { react: "data:text/javascript,module.exports=window.React" } : {},
  });
  return code;
}

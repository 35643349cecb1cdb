// Leads a module's import from a CDN to an installed package.
import { join } from "node:path";
import type { OnResolveResult, PluginBuild } from "esbuild";
import { libraryAt } from "./cdn.ts";
import { installed, missingScript, socketClient } from "./libraries.ts";

/** If no package will do, the error's `detail` is a `MissingScript`. */
export async function importFromCdn(
  build: PluginBuild,
  address: URL,
  folders: string[],
): Promise<OnResolveResult> {
  const library = libraryAt(address);
  const client = library && socketClient(library, folders, "socket.io.esm.min.js");
  if (client) return { path: client };
  const found = library && installed(library, folders);
  if (found) {
    const { name, path } = library;
    const how = { kind: "import-statement", resolveDir: found.packages } as const;
    for (const each of path
      ? [`${name}/${path}`, join(found.packages, name, path), name]
      : [name]) {
      const resolved = await build.resolve(each, how);
      if (resolved.path) return { path: resolved.path };
    }
  }
  return { errors: [{ text: `${address} is not installed`, detail: missingScript(address) }] };
}

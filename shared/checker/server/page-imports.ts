// A page that imports server code fails far from that import, often inside a package.
import { existsSync } from "node:fs";
import { isBuiltin } from "node:module";
import { dirname, resolve } from "node:path";
import { build, type Plugin } from "esbuild";
import { readText } from "../../chat/text-file.ts";
import type { Program } from "../process/program.ts";
import type { Place } from "../subject/places.ts";

const NEEDS_NODE = /^express$|\/shared\/chat\/server\.ts$/;
/** The starters' files for the server. One that needs nothing of Node bundles with no error. */
const SERVERS_OWN = /\/(server|sockets|store)(\.[jt]s)?$/;

/** What a file imports when it runs, as it wrote it. Types are left out. */
async function importsOf(file: string): Promise<string[]> {
  const names: string[] = [];
  const noteImports: Plugin = {
    name: "note-imports",
    setup(builder) {
      builder.onResolve({ filter: /./ }, ({ path, kind }) => {
        if (kind === "entry-point") return { path };
        names.push(path);
        return { external: true };
      });
    },
  };
  const options = { bundle: true, format: "esm", write: false, logLevel: "silent" } as const;
  await build({ ...options, entryPoints: [file], plugins: [noteImports] }).catch(() => {});
  return names.sort();
}

function ownFile(importer: string, name: string): string | undefined {
  if (!name.startsWith(".") || name.includes("/shared/chat/")) return undefined;
  const path = resolve(dirname(importer), name);
  return [path, `${path}.ts`, path.replace(/\.js$/, ".ts")].find((each) => existsSync(each));
}

function placeOfImport(file: string, name: string): Place {
  const lines = readText(file).split("\n");
  const names = (line: string): boolean => line.split(/["']/).includes(name);
  const index = lines.findIndex((line) => names(line) && !/^\s*(import type |\/\/)/.test(line));
  return { file, line: Math.max(index, 0) + 1, text: lines[index] ?? "" };
}

async function serverImportFrom(file: string, seen: Set<string>): Promise<Place | undefined> {
  if (seen.has(file)) return undefined;
  seen.add(file);
  for (const name of await importsOf(file)) {
    const own = ownFile(file, name);
    if (isBuiltin(name) || NEEDS_NODE.test(name) || (own && SERVERS_OWN.test(name))) {
      return placeOfImport(file, name);
    }
    const deeper = own && (await serverImportFrom(own, seen));
    if (deeper) return deeper;
  }
  return undefined;
}

/** The line at which a script that this server gives to a page imports server code, if one does. */
export async function serverImportInPages({ code, entry }: Program): Promise<Place | undefined> {
  const seen = new Set<string>();
  for (const [, name] of code.matchAll(/new URL\("([^"]+\.[jt]s)"/g)) {
    const script = resolve(dirname(entry), name);
    const place = existsSync(script) && (await serverImportFrom(script, seen));
    if (place) return place;
  }
  return undefined;
}

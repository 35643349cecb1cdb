// Links modules as a browser does: each import is an address.
import type { Plugin } from "esbuild";
import { bundle, importsOf, type PageScript } from "./bundle.ts";
import { isElsewhere } from "./cdn.ts";
import { importFromCdn } from "./cdn-imports.ts";

/** Where a page's code comes from. */
export interface Sources {
  url: URL;
  /** The app's folders. Packages are looked for in and above them. */
  folders: string[];
  /** The `imports` of the page's import map. */
  imports: Record<string, string>;
  /** Rejects if the address gives no text. */
  read(address: URL): Promise<string>;
}

/** A script of the page. An inline one has its `text`, and the page's address with its own `#`. */
export interface Entry {
  address: URL;
  text?: string;
}

/** Each bundle with the texts that it was made of. A run opens the same few pages again and again. */
const linked = new Map<string, { script: PageScript; texts: Map<string, string> }>();

/** Modules and all that they import, as one script. Rejects with esbuild's `BuildFailure`. */
export async function link(entries: Entry[], sources: Sources): Promise<PageScript> {
  const addresses = entries.map(({ address }) => address.href);
  const textAt = async (href: string): Promise<string> =>
    entries[addresses.indexOf(href)]?.text ?? sources.read(new URL(href));

  const key = JSON.stringify([addresses, sources.imports]);
  const last = linked.get(key);
  const same = [...(last?.texts ?? [])].map(
    async ([href, text]) => text === (await textAt(href).catch(() => undefined)),
  );
  if (last && (await Promise.all(same)).every(Boolean)) return last.script;

  const texts = new Map<string, string>();
  const setup: Plugin["setup"] = (build) => {
    build.onResolve({ filter: /./ }, ({ path, importer, namespace }) => {
      // A package's own imports are files.
      if (namespace !== "page" && importer !== "<stdin>") return undefined;
      const address = addressOf(path, namespace === "page" ? importer : sources.url, sources);
      if (!address) return { errors: [{ text: `A browser cannot import "${path}" by its name` }] };
      if (isElsewhere(address, sources.url)) return importFromCdn(build, address, sources.folders);
      return { path: address.href, namespace: "page" };
    });
    build.onLoad({ filter: /./, namespace: "page" }, async ({ path, with: { type } }) => {
      const contents = await textAt(path);
      texts.set(path, contents);
      return { contents, loader: type === "json" ? "json" : "js" };
    });
  };
  const script = await bundle({
    stdin: { contents: importsOf(addresses) },
    define: { "import.meta.url": JSON.stringify(addresses[0]) },
    plugins: [{ name: "by-address", setup }],
  });
  linked.set(key, { script, texts });
  return script;
}

function addressOf(path: string, base: URL | string, { imports, url }: Sources): URL | undefined {
  const mapped = Object.keys(imports)
    .filter((name) => name === path || (name.endsWith("/") && path.startsWith(name)))
    .sort()
    .at(-1);
  if (mapped) return new URL(imports[mapped] + path.slice(mapped.length), url);
  return /^(\.{0,2}\/|https?:)/.test(path) ? new URL(path, base) : undefined;
}

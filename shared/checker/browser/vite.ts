// Bundles the page of a Vite project from its files, much as `npm run dev` would serve it.
import { existsSync } from "node:fs";
import { basename, dirname, extname, join, relative, sep } from "node:path";
import type { Loader, OnResolveArgs, OnResolveResult, Plugin, PluginBuild } from "esbuild";
import { readText } from "../../chat/text-file.ts";
import { packageOf } from "../subject/missing-files.ts";
import { bundle, importsOf, type PageScript } from "./bundle.ts";
import { importFromCdn } from "./cdn-imports.ts";
import type { Entry, Sources } from "./modules.ts";
import { fileAt } from "./site.ts";
import { envOf } from "./vite-project.ts";

export interface VitePage {
  root: string;
  site: string;
  /** The page's own file. */
  file: string;
}

const ASSET = /\.(svg|png|jpe?g|gif|webp|avif|ico|mp3|mp4|wav|ogg|webm|woff2?|ttf)(\?.*)?$|\?url$/i;
const OWN_RESOLVE = Symbol("asked by this plugin");
/** A process serves one run of the checks, so no file changes while this is kept. */
const built = new Map<string, Promise<PageScript>>();

/** Rejects with esbuild's `BuildFailure`. An import that leads nowhere has a `detail`. */
export function buildWithVite(
  entries: Entry[],
  page: VitePage,
  sources: Sources,
): Promise<PageScript> {
  const addresses = entries.map(({ address }) => address.href);
  const key = JSON.stringify([page.file, addresses]);
  const env = JSON.stringify(envOf(page.root));
  const script =
    built.get(key) ??
    bundle({
      stdin: { contents: importsOf(addresses) },
      absWorkingDir: page.root,
      jsx: "automatic",
      loader: { ".scss": "empty", ".sass": "empty", ".less": "empty" },
      define: {
        "import.meta.env": env,
        "process.env": env,
        "import.meta.hot": "undefined",
        "import.meta.url": JSON.stringify(addresses[0]),
      },
      plugins: [likeVite(entries, page, sources)],
    });
  built.set(key, script);
  return script;
}

function likeVite(entries: Entry[], page: VitePage, sources: Sources): Plugin {
  const { root, site, file } = page;
  const given = (path: string, contents: string, loader: Loader = "js"): OnResolveResult => ({
    path,
    namespace: "given",
    pluginData: { contents, loader, resolveDir: dirname(file) },
  });

  async function resolve(build: PluginBuild, args: OnResolveArgs): Promise<OnResolveResult> {
    const { path, kind, resolveDir } = args;
    const inline = entries.find(({ address }) => address.href === path)?.text;
    if (inline !== undefined) return given(path, inline);
    if (kind === "url-token") return { external: true };
    if (/^https?:/.test(path)) {
      const address = new URL(path);
      if (kind === "import-rule") return { external: true };
      if (address.origin !== sources.url.origin) return importFromCdn(build, address, [root]);
      const found = fileAt(site, address.pathname) ?? fileAt(root, address.pathname);
      return found ? { path: found } : { errors: [{ text: `Cannot find "${address.pathname}"` }] };
    }
    if (path.endsWith(".svg?react")) return given(path, "export default () => null;");
    if (ASSET.test(path)) {
      const address = JSON.stringify(`/${basename(path).split("?")[0]}`);
      return given(path, `export default ${address}; export const ReactComponent = () => null;`);
    }

    const [name, query] = path.split("?");
    const way = name.replace(/^@\//, "/src/");
    const wanted = way.startsWith("/") ? join(root, way) : way;
    const found = await build.resolve(wanted, { kind, resolveDir, pluginData: OWN_RESOLVE });
    const meant = found.path || (way.startsWith(".") && join(resolveDir, way));
    const own = meant && (existsSync(found.path) ? meant : inAnyCase(meant));
    if (own) return query ? given(path, readText(own), "text") : { path: own };
    // A page works without a package's styles. Its name may still tell what they hide.
    if (packageOf(name) && (kind === "import-rule" || name.endsWith(".css"))) {
      return given(path, `@import "https://package/${name}";`, "css");
    }
    return {
      errors: [{ text: `Cannot find "${path}"`, detail: { missing: name, from: resolveDir } }],
    };
  }

  function inAnyCase(path: string): string | undefined {
    const way = relative(root, path).split(sep).map(encodeURIComponent).join("/");
    const ends = ["", ".tsx", ".ts", ".jsx", ".js"];
    return ends.map((end) => fileAt(root, way + end)).find(Boolean);
  }

  const setup = (build: PluginBuild): void => {
    build.onResolve({ filter: /./ }, (args) => {
      const isPackages = args.importer.includes("node_modules") && args.kind !== "url-token";
      return args.pluginData === OWN_RESOLVE || isPackages ? undefined : resolve(build, args);
    });
    build.onLoad({ filter: /./, namespace: "given" }, ({ pluginData }) => pluginData);
    build.onLoad({ filter: /\.m?[jt]sx?$/, namespace: "file" }, ({ path }) => {
      if (path.includes("node_modules")) return undefined;
      const loader = extname(path).endsWith("ts") ? "ts" : path.endsWith("tsx") ? "tsx" : "jsx";
      // Packages take their quick production build, and the page's own code its local addresses.
      const contents = readText(path).replaceAll("process.env.NODE_ENV", "import.meta.env.MODE");
      return { contents, loader };
    });
  };
  return { name: "like-vite", setup };
}

// Makes plain JavaScript of the workbook's own code, which runs from any folder as it would in its own.
import { existsSync, readFileSync } from "node:fs";
import { isBuiltin } from "node:module";
import { dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import { build, transform } from "esbuild";

/** @type {import("esbuild").Plugin} */
const inOwnPlace = {
  name: "in-own-place",
  setup({ onResolve, onLoad, resolve }) {
    onResolve({ filter: /^[@a-z]/ }, async ({ path, kind, resolveDir, pluginData }) => {
      if (pluginData || kind === "entry-point" || isBuiltin(path)) return undefined;
      const found = await resolve(path, { kind, resolveDir, pluginData: true });
      // Node itself tells of a package that is missing, if it is ever needed.
      return { path: found.path ? pathToFileURL(found.path).href : path, external: true };
    });
    // A teacher may have taken solutions away. Only what imports one must then fail.
    onResolve({ filter: /^\..*\/solutions\// }, ({ path, resolveDir }) => {
      const file = join(resolveDir, path);
      return existsSync(file) ? undefined : { path: pathToFileURL(file).href, external: true };
    });
    onLoad({ filter: /\.[jt]s$/ }, async ({ path }) => {
      const source = readFileSync(path, "utf8");
      if (!source.includes("import.meta")) return { contents: source, loader: "ts" };
      const meta = { url: pathToFileURL(path).href, filename: path, dirname: dirname(path) };
      const define = Object.fromEntries(
        Object.entries(meta).map(([name, value]) => [`import.meta.${name}`, JSON.stringify(value)]),
      );
      return transform(source, { loader: "ts", sourcefile: path, define }).then(
        ({ code }) => ({ contents: code }),
        ({ errors }) => ({ errors }),
      );
    });
  },
};

/**
 * @param {string} root
 * @param {string[]} entryPoints
 * @param {string} outdir
 */
export async function bundleOwn(root, entryPoints, outdir) {
  const { outputFiles } = await build({
    absWorkingDir: root,
    entryPoints,
    outdir,
    outbase: root,
    outExtension: { ".js": ".mjs" },
    bundle: true,
    splitting: true,
    format: "esm",
    platform: "node",
    conditions: [],
    mainFields: ["main"],
    tsconfigRaw: {},
    write: false,
    logLevel: "silent",
    plugins: [inOwnPlace],
  }).catch((error) => {
    throw Object.assign(error, { ownFault: error.errors?.[0] });
  });
  return outputFiles;
}

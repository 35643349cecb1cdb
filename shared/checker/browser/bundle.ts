// jsdom never runs modules, so each is made into a classic script first.
import type { BuildOptions } from "esbuild";
import { PACKAGES, ROOT } from "../paths.ts";

/** A classic script. With neither a map nor a `source`, no line of it is the learner's. */
export interface PageScript {
  code: string;
  sourceMap?: string;
  /** For code that runs line for line as it was written: its text, and the address that had it. */
  source?: { address: string; text: string };
  /** The folder that the paths in its map start from. */
  madeIn?: string;
  /** The CSS that its modules import. */
  css?: string;
}

/** On the same line, so that line numbers still hold. `async` allows a top-level `await`. */
export const asClassic = (code: string): string => `(async () => { "use strict"; ${code}\n})();`;

/** Several modules in one bundle share what they import. One that throws does not stop the next. */
export const importsOf = (modules: string[]): string =>
  modules
    .map((name) => JSON.stringify(name))
    .map((name) => (modules.length > 1 ? `import(${name});` : `import ${name};`))
    .join("\n");

/** Rejects with esbuild's `BuildFailure`. */
export async function bundle(options: BuildOptions): Promise<PageScript> {
  const { build } = await import("esbuild");
  const { outputFiles = [] } = await build({
    absWorkingDir: ROOT,
    outfile: "page.js",
    bundle: true,
    format: "esm",
    charset: "utf8",
    sourcemap: "external",
    nodePaths: [PACKAGES],
    tsconfigRaw: {},
    write: false,
    logLevel: "silent",
    ...options,
    // React's production build opens a page several times sooner.
    define: { "process.env.NODE_ENV": '"production"', ...options.define },
  });
  const [code = "", sourceMap, css] = [".js", ".js.map", ".css"].map(
    (end) => outputFiles.find(({ path }) => path.endsWith(end))?.text,
  );
  return { code: asClassic(code), sourceMap, css, madeIn: options.absWorkingDir ?? ROOT };
}

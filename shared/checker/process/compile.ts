import { basename, dirname, join, resolve } from "node:path";
import * as esbuild from "esbuild";
import { PACKAGES } from "../paths.ts";
import { IS_MODULE, isCommonJs, loadFiles } from "./load-files.ts";
import { NOT_STRICT } from "./not-strict.ts";
import type { CompileOptions, Found, Program } from "./program.ts";
import { resolveImports } from "./resolve-imports.ts";

/** Bundles a program and its own files. Rejects with esbuild's `BuildFailure`. */
export async function compile(entry: string, options: CompileOptions = {}): Promise<Program> {
  if (!(await isCommonJs(entry))) return bundle(entry, "esm", options);
  return bundle(entry, "cjs", options).catch((failure: esbuild.BuildFailure) => {
    if (!failure.errors?.some(({ detail }) => detail === IS_MODULE)) throw failure;
    return bundle(entry, "esm", options);
  });
}

async function bundle(
  entry: string,
  format: Program["format"],
  options: CompileOptions,
): Promise<Program> {
  // esbuild's messages name files from here.
  const folder = options.learner ?? dirname(entry);
  const found: Found = {
    entry,
    format,
    packages: {},
    files: [],
    given: [],
    imports: [],
    usesChat: false,
  };
  const result = await esbuild
    .build({
      ...(format === "esm" ? asModule(entry) : asCommonJs(entry)),
      absWorkingDir: folder,
      outfile: join(dirname(entry), "program.mjs"),
      bundle: true,
      platform: "node",
      format,
      conditions: [],
      nodePaths: [PACKAGES],
      tsconfigRaw: {},
      sourcemap: "external",
      write: false,
      logLevel: "silent",
      plugins: [resolveImports(options, found), loadFiles(options, found)],
    })
    .catch((failure: esbuild.BuildFailure) => {
      for (const { location } of failure.errors ?? []) {
        if (location) location.file = resolve(folder, location.file);
      }
      throw failure;
    });
  const [sourceMap, code] = result.outputFiles.map((file) => file.text);
  return { ...found, code: code + (code.includes("__notStrict(") ? NOT_STRICT : ""), sourceMap };
}

const asModule = (entry: string): esbuild.BuildOptions => ({
  entryPoints: [entry],
  banner: {
    js: 'const require = process.getBuiltinModule("module").createRequire(import.meta.url);',
  },
});

/** The entry is wrapped like any other file, so that its "use strict" holds for it alone. */
const asCommonJs = (entry: string): esbuild.BuildOptions => ({
  stdin: {
    contents: `require(${JSON.stringify(`./${basename(entry)}`)});`,
    resolveDir: dirname(entry),
    sourcefile: "node_modules/start",
  },
});

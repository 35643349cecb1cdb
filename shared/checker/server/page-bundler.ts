// Stands in for esbuild's `build` in `shared/chat/serve-page.ts`. A page's code is read where the
// learner keeps it, since its packages and the workbook's files are not in the scratch copy.
import { existsSync } from "node:fs";
import { isBuiltin } from "node:module";
import { dirname, resolve } from "node:path";
import {
  type BuildFailure,
  type BuildOptions,
  type BuildResult,
  build,
  type Plugin,
} from "esbuild";
import { inWorkbook, PACKAGES, showPath } from "../paths.ts";
import { cureForImport, NO_PAGE_FILE, whatBecameOf } from "../subject/missing-files.ts";
import { asWork } from "./background-work.ts";
import type { ScratchCopy } from "./scratch-copy.ts";

/** A process serves one run of the checks, so no page changes while this is kept. */
const built = new Map<string, Promise<BuildResult>>();

const workbookImports: Plugin = {
  name: "workbook-imports",
  setup(builder) {
    builder.onResolve({ filter: /\/(shared\/chat|solutions)\// }, ({ path, resolveDir }) => {
      const own = existsSync(resolve(resolveDir, path)) ? undefined : inWorkbook(path, resolveDir);
      return own ? { path: own } : undefined;
    });
  },
};

export function buildPage(options: BuildOptions, copy?: ScratchCopy): Promise<BuildResult> {
  const originalOf = (path: string): string => copy?.originalOf(path) ?? path;
  const script = originalOf(String(options.entryPoints));
  if (!existsSync(script)) {
    const cure = whatBecameOf(script) ?? "Is its name spelled rightly in the server?";
    throw Object.assign(new Error(`${showPath(script)} is missing. ${cure}`), {
      name: NO_PAGE_FILE,
    });
  }
  const result =
    built.get(script) ??
    asWork(
      build({
        ...options,
        entryPoints: [script],
        absWorkingDir: dirname(script),
        nodePaths: [PACKAGES],
        plugins: [workbookImports, ...(options.plugins ?? [])],
      }).catch((failure) => withCures(failure, dirname(script))),
    );
  built.set(script, result);
  return result;
}

function withCures(failure: BuildFailure, folder: string): never {
  for (const error of failure.errors ?? []) {
    const [, imported] = /^Could not resolve "(.*)"/.exec(error.text) ?? [];
    if (!imported || isBuiltin(imported) || !error.location) continue;
    const cure = cureForImport(imported, dirname(resolve(folder, error.location.file)));
    if (cure) error.text += `. ${cure}`;
  }
  throw failure;
}

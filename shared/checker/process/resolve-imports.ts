// Leads each import of a program to its own file, to a package, or to what the checks give it.
import { existsSync, realpathSync } from "node:fs";
import { createRequire, isBuiltin } from "node:module";
import { basename, join } from "node:path";
import { pathToFileURL } from "node:url";
import type * as esbuild from "esbuild";
import { CHAT_LIBRARY, inWorkbook, isInside, PACKAGES } from "../paths.ts";
import { olderTwin } from "../subject/packages.ts";
import type { CompileOptions, Found } from "./program.ts";

const OWN_RESOLVE = Symbol("asked by this plugin");

/** The import names a `.ts` file, and a program from elsewhere may have it as JavaScript. */
function learnersFile(folder: string, imported: string): string {
  const file = join(folder, basename(imported));
  return ["ts", "js", "mjs", "cjs"].map((end) => file.replace(/ts$/, end)).find(existsSync) ?? file;
}

export function resolveImports(options: CompileOptions, program: Found): esbuild.Plugin {
  const { packages, imports } = program;
  const setup = (build: esbuild.PluginBuild): void => {
    build.onResolve({ filter: /./ }, async (args) => {
      const { kind, resolveDir, namespace, pluginData } = args;
      if (pluginData === OWN_RESOLVE) return undefined;
      const isLearners = options.learner && args.path.startsWith("#learner/");
      const name = isLearners ? learnersFile(`${options.learner}`, args.path) : args.path;
      if (options.checked && /^(node:)?timers(\/promises)?$/.test(name)) {
        return { path: name.endsWith("promises") ? "promises" : "clock", namespace: "given" };
      }
      if (name === "esbuild" && basename(args.importer) === "serve-page.ts") {
        return { path: "pageBundler", namespace: "given" };
      }
      if (isBuiltin(name)) return { path: name, external: true };

      // Asking esbuild costs a millisecond or two for each import, and most name their file in full.
      const find = async (path: string, how = {}): Promise<{ path: string }> =>
        /^\.\.?\/.*\.ts$/.test(path) && existsSync(join(resolveDir, path))
          ? { path: realpathSync.native(join(resolveDir, path)) }
          : build.resolve(path, { kind, resolveDir, pluginData: OWN_RESOLVE, ...how });
      // Only a CommonJS file can be given the checker's clock. See server/package-clock.ts.
      const needsClock = options.checked && name === "express-rate-limit";
      let found = await find(name, needsClock ? { kind: "require-call" } : {});
      const twin = found.path && isInside(PACKAGES, found.path) && olderTwin(name, resolveDir);
      if (twin) found = await find(twin.path, { resolveDir: twin.from });
      const own = !found.path && inWorkbook(name, resolveDir);
      if (own) found = await find(own);
      if (!found.path)
        return {
          errors: [{ text: `Cannot find "${name}".`, detail: { missing: name, from: resolveDir } }],
        };

      const { path } = found;
      const isRequired = kind === "require-call";
      if (path === CHAT_LIBRARY) program.usesChat = true;
      if (options.sharedChat && path === CHAT_LIBRARY && !isRequired) {
        // A program may use this package through `createSocketServer` alone.
        packages.websocket ??= createRequire(CHAT_LIBRARY).resolve("websocket");
        return { path: "./chat.mjs", external: true };
      }
      if (/^[@\w]/.test(name) && path.includes("node_modules") && kind !== "entry-point") {
        packages[name] = path;
        imports.push({ name, file: args.importer });
        return { path: isRequired ? path : pathToFileURL(path).href, external: true };
      }
      if (path === options.spyOn?.file && namespace !== "spy") return { path, namespace: "spy" };
      return { path };
    });
  };
  return { name: "resolve-imports", setup };
}

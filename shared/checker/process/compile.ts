import { existsSync, realpathSync } from "node:fs";
import { createRequire, isBuiltin } from "node:module";
import { basename, dirname, extname, join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import * as esbuild from "esbuild";
import { readText } from "../../chat/text-file.ts";
import { inWorkbook, isInside, PACKAGES, ROOT } from "../paths.ts";
import { olderTwin } from "../subject/packages.ts";
import { hasCommonJsSyntax, isDeclaredModule, isTypeScript, runnerOf } from "../subject/runner.ts";
import { AROUND_FILE, NOT_STRICT } from "./not-strict.ts";

export interface Program {
  entry: string;
  /** One module that imports only Node, packages by their full address, and `./chat.mjs`. */
  code: string;
  /** It is CommonJS if all its files are. */
  format: "cjs" | "esm";
  usesChat: boolean;
  /** Each import of a package, with the file of its own that has it. */
  imports: { name: string; file: string }[];
  sourceMap: string;
  /** The entry file of each package that it imports, by the package's name. */
  packages: Record<string, string>;
  /** Its own files. File N learns where it is from `__workbook.files.fN`, when it runs. */
  files: string[];
}

export interface CompileOptions {
  /** Gives this code the checker's clock, and a place in a scratch copy. Packages get neither. */
  checked?: boolean;
  /** Leaves the workbook's `shared/chat/server.ts` to be loaded once, as `./chat.mjs`. */
  sharedChat?: boolean;
  /** The folder in which an import of `#learner/STEP/FILE` finds its FILE. */
  learner?: string;
  /** A file whose exported functions report each call from another file. */
  spyOn?: { file: string; names: string[] };
}

export const CHAT_LIBRARY = join(ROOT, "shared", "chat", "server.ts");
const TIMERS = ["setTimeout", "clearTimeout", "setInterval", "clearInterval"];
const OWN_RESOLVE = Symbol("asked by this plugin");
const IS_MODULE = Symbol("an ES module, in a bundle that is CommonJS");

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
  const found: Found = { entry, format, packages: {}, files: [], imports: [], usesChat: false };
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

type Found = Omit<Program, "code" | "sourceMap">;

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

/** By its syntax alone. Where its package.json says otherwise, Node's own start tells that. */
async function isCommonJs(file: string, source = readText(file)): Promise<boolean> {
  if (!isTypeScript(file)) return !file.endsWith(".mjs") && hasCommonJsSyntax(source);
  if (isDeclaredModule(file)) return false;
  return esbuild.transform(source, { loader: "ts" }).then(
    ({ code }) => hasCommonJsSyntax(code),
    () => false,
  );
}

/** The import names a `.ts` file, and a program from elsewhere may have it as JavaScript. */
function learnersFile(folder: string, imported: string): string {
  const file = join(folder, basename(imported));
  return ["ts", "js", "mjs", "cjs"].map((end) => file.replace(/ts$/, end)).find(existsSync) ?? file;
}

function resolveImports(options: CompileOptions, program: Found): esbuild.Plugin {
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

function loadFiles(options: CompileOptions, program: Found): esbuild.Plugin {
  const { entry, files, format } = program;
  const setup = (build: esbuild.PluginBuild): void => {
    build.onLoad({ filter: /./, namespace: "given" }, ({ path }) => ({
      contents: `module.exports = __workbook.${path};`,
    }));
    build.onLoad({ filter: /./, namespace: "spy" }, ({ path }) => {
      const spies = (options.spyOn?.names ?? []).map(
        (name) => `export const ${name} = __workbook.spy("${name}", real["${name}"]);`,
      );
      const from = `from ${JSON.stringify(path)};`;
      const contents = `import * as real ${from} export * ${from} ${spies.join("")}`;
      return { contents, resolveDir: dirname(path) };
    });
    build.onLoad({ filter: /\.[cm]?[jt]s$/, namespace: "file" }, async ({ path }) => {
      const source = readText(path);
      const isCopied = options.checked && !isInside(join(ROOT, "shared"), path);
      const place = placeOf(path, isCopied ? files.push(path) - 1 : undefined);
      const isScript = await isCommonJs(path, source);
      // A CommonJS program may lie in a folder of modules, as it does inside the workbook.
      const isStrict = !isScript || (isDeclaredModule(path) && !(await isCommonJs(entry)));
      // Node takes a file with `import` for a module. tsx makes CommonJS of it, unless it is declared one.
      const isModule = !isScript && (isDeclaredModule(path) || runnerOf(entry) === "node");
      try {
        const code = await transform(path, source, {
          loader: extname(path).endsWith("ts") ? "ts" : "js",
          sourcefile: basename(path),
          sourcemap: "inline",
          ...(format === "esm" && !isStrict && AROUND_FILE),
          define: {
            ...ownNames(path === entry, isModule, place),
            ...(options.checked && clockNames()),
          },
        });
        if (format === "cjs" && isStrict) return { errors: [{ text: path, detail: IS_MODULE }] };
        // esbuild would take a module that exports nothing for CommonJS, which may have any name.
        return { contents: isModule ? `${code}\nexport {};` : code };
      } catch (failure) {
        const { errors } = failure as esbuild.TransformFailure;
        return { errors: errors.map((e) => ({ ...e, location: { ...e.location, file: path } })) };
      }
    });
  };
  return { name: "load-files", setup };
}

/** The last result for each file. It is used again only for the very same text and options. */
const transformed = new Map<string, { input: string; code: string }>();

async function transform(
  path: string,
  source: string,
  options: esbuild.TransformOptions,
): Promise<string> {
  const [input, last] = [JSON.stringify([source, options]), transformed.get(path)];
  if (last?.input === input) return last.code;
  const { code } = await esbuild.transform(source, options);
  transformed.set(path, { input, code });
  return code;
}

/** Code for a file's address, path and folder. The place of a scratch copy is known only later. */
function placeOf(path: string, copyNumber?: number): string[] {
  return copyNumber === undefined
    ? [pathToFileURL(path).href, path, dirname(path)].map((text) => JSON.stringify(text))
    : ["url", "path", "folder"].map((part) => `__workbook.files.f${copyNumber}.${part}`);
}

/** What a file would know about where it is, if Node ran it on its own. */
function ownNames(
  isEntry: boolean,
  isModule: boolean,
  [url, file, folder]: string[],
): Record<string, string> {
  const meta = {
    "import.meta.url": url,
    "import.meta.filename": file,
    "import.meta.dirname": folder,
    "import.meta.main": `${isEntry}`,
  };
  if (isModule) return { ...meta, require: "require_in_an_ES_module" };
  const main = isEntry ? "module" : "null";
  return { ...meta, __filename: file, __dirname: folder, "require.main": main };
}

function clockNames(): Record<string, string> {
  const names = [...TIMERS, "Date", "performance.now"].flatMap((name) =>
    ["", "globalThis.", "global."].map((owner) => [owner + name, `__workbook.clock.${name}`]),
  );
  return { ...Object.fromEntries(names), "AbortSignal.timeout": "__workbook.timeoutSignal" };
}

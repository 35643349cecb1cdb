// Gives each file of a bundle what it would have if Node ran it alone, and the checks' clock.
import { basename, dirname, extname, join } from "node:path";
import { pathToFileURL } from "node:url";
import * as esbuild from "esbuild";
import { readText } from "../../chat/text-file.ts";
import { isInside, ROOT } from "../paths.ts";
import { hasCommonJsSyntax, isDeclaredModule, isTypeScript, runnerOf } from "../subject/runner.ts";
import { AROUND_FILE } from "./not-strict.ts";
import type { CompileOptions, Found } from "./program.ts";

const TIMERS = ["setTimeout", "clearTimeout", "setInterval", "clearInterval"];
export const IS_MODULE = Symbol("an ES module, in a bundle that is CommonJS");

/** By its syntax alone. Where its package.json says otherwise, Node's own start tells that. */
export async function isCommonJs(file: string, source = readText(file)): Promise<boolean> {
  if (!isTypeScript(file)) return !file.endsWith(".mjs") && hasCommonJsSyntax(source);
  if (isDeclaredModule(file)) return false;
  return esbuild.transform(source, { loader: "ts" }).then(
    ({ code }) => hasCommonJsSyntax(code),
    () => false,
  );
}

export function loadFiles(options: CompileOptions, program: Found): esbuild.Plugin {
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
      const isGiven = isInside(join(ROOT, "shared"), path);
      if (isGiven) program.given.push(path);
      const isCopied = options.checked && !isGiven;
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

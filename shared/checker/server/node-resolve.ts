// A program runs in a scratch copy. Node resolves each import from the original file, and what it
// finds is then copied. This file is a resolve hook, and node-host.ts does the same for `require`.
import type { ResolveHook } from "node:module";
import { dirname, join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { CHAT_LIBRARY, inWorkbook, isInside, PACKAGES, ROOT } from "../paths.ts";
import { olderTwin } from "../subject/packages.ts";
import { ScratchCopy } from "./scratch-copy.ts";

const GIVEN = join(ROOT, "shared");

export const copyIn = (folder: string): ScratchCopy =>
  new ScratchCopy(join(folder, "copy"), [folder]);

/** The place to load a file from. Each package.json above it comes along, since Node reads those. */
export function placeToLoad(copy: ScratchCopy, file: string): string {
  if (/node_modules/.test(file) || isInside(GIVEN, file) || isInside(copy.folder, file))
    return file;
  for (let path = file; path !== dirname(path); path = dirname(path)) {
    copy.bring(copy.placeOf(join(dirname(path), "package.json")));
  }
  copy.bring(copy.placeOf(file));
  return copy.placeOf(file);
}

/** What to ask for, and from which file, when the workbook lends what `importer` asks for. */
export function lent(name: string, importer: string): [name: string, importer: string] | undefined {
  const twin = olderTwin(name, dirname(importer));
  if (twin) return [twin.path, join(twin.from, "file")];
  if (/^[@\w]/.test(name)) return [name, join(ROOT, "file")];
  return inWorkbook(name, dirname(importer))
    ? [name.replace(/.*?\/(shared\/chat|solutions)\//, "./$1/"), join(ROOT, "file")]
    : undefined;
}

let [folder, copy] = ["", copyIn("")];

export function initialize(ofProcess: string): void {
  [folder, copy] = [ofProcess, copyIn(ofProcess)];
}

export const resolve: ResolveHook = async (specifier, context, next) => {
  const parent = context.parentURL?.startsWith("file:") && fileURLToPath(context.parentURL);
  if (!parent || !isInside(copy.folder, parent)) return next(specifier, context);
  const importer = copy.originalOf(parent);
  const find = async (name: string, from: string): Promise<string> =>
    (await next(name, { ...context, parentURL: pathToFileURL(from).href })).url;
  const loan = lent(specifier, importer);
  const url = await find(specifier, importer).then(
    (own) => (loan && own.startsWith(pathToFileURL(PACKAGES).href) ? find(...loan) : own),
    (error) => (loan ? find(...loan).catch(() => Promise.reject(error)) : Promise.reject(error)),
  );
  if (!url.startsWith("file:")) return { url };
  const file = fileURLToPath(url);
  const isChat = file === CHAT_LIBRARY;
  const place = isChat ? join(folder, "chat.mjs") : placeToLoad(copy, file);
  return { url: pathToFileURL(place).href };
};

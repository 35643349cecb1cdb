import { readdirSync } from "node:fs";
import { dirname, join, parse, relative, resolve, sep } from "node:path";
import { readText } from "../../chat/text-file.ts";
import { Cannot } from "../cannot.ts";
import { isInside, ROOT, showPath } from "../paths.ts";
import { type Files, listFiles } from "./folder.ts";

/** The workbook's own code, which a learner's may import and the checks are made of. */
export const WORKBOOK_FOLDERS = ["shared", "solutions", "test/kit", "test/steps"].map((name) =>
  join(ROOT, name),
);

/** A server may write such files beside itself, and must not be restarted for it. */
const NOTES_AND_DATA = /\.(md|txt|log|csv|json|jsonl|ndjson|(db|sqlite3?)(-\w+)?)$/i;
const CODE_ANYWAY = /(^|\/)(package\.json|tsconfig\.json|curl\.txt)$/i;
const RELATIVE_IMPORT = /\b(?:from|import|require)[\s(]*["'`](\.\.?\/[^"'`\n]+)["'`]/g;

export const isCode = (name: string): boolean =>
  !NOTES_AND_DATA.test(name) || CODE_ANYWAY.test(name);

/** The code in a step's folder, and whatever else of the learner's it imports. */
export function programFiles(folder: string): Files {
  try {
    const files: Files = {};
    const names = new Set(listFiles(folder).filter(isCode));
    for (const name of names) {
      files[name] = readText(join(folder, name));
      for (const [, way] of files[name].matchAll(RELATIVE_IMPORT)) {
        const path = resolve(folder, dirname(name), way);
        if (WORKBOOK_FOLDERS.some((own) => isInside(own, path))) continue;
        for (const file of filesMeantBy(path))
          names.add(relative(folder, file).replaceAll(sep, "/"));
      }
    }
    return files;
  } catch (error) {
    const { path = folder, code } = Object(error);
    throw new Cannot(`Cannot read ${showPath(path)} (${code}). Allow reading it, or remove it.`);
  }
}

/** An import may leave out the extension, write `.js` for `.ts`, or name a folder with an index. */
function filesMeantBy(path: string): string[] {
  return [path, join(path, "index")].map(parse).flatMap(({ dir, name, base }) => {
    try {
      return readdirSync(dir, { withFileTypes: true })
        .filter((entry) => entry.isFile() && /\.([cm]?[jt]s|json)$/.test(entry.name))
        .filter((entry) => [name, base].includes(parse(entry.name).name))
        .map((entry) => join(dir, entry.name));
    } catch {
      return [];
    }
  });
}

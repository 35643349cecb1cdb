import { existsSync, readdirSync, statSync } from "node:fs";
import { dirname, join, parse, relative, resolve, sep } from "node:path";
import { readText } from "../../chat/text-file.ts";
import { Cannot } from "../cannot.ts";
import { LARGEST_CODE_BYTES } from "../limits.ts";
import { isInside, ROOT, showPath } from "../paths.ts";
import { type Files, listFiles } from "./folder.ts";

/** The workbook's own code, which a learner's may import and the checks are made of. */
export const WORKBOOK_FOLDERS = ["shared", "solutions", "test/steps"].map((name) =>
  join(ROOT, name),
);

/** Anything else is data. A server may write it beside itself, and must not be restarted for that. */
const CODE =
  /\.([cm]?[jt]sx?|html?|css|ejs|hbs|handlebars|sql|sh|cmd|bat|ps1)$|(^|\/)(package\.json|tsconfig\.json|curl(\.txt)?)$/i;
const RELATIVE_IMPORT = /\b(?:from|import|require)[\s(]*["'`](\.\.?\/[^"'`\n]+)["'`]/g;

export const isCode = (name: string): boolean => CODE.test(name);

export const sizeOf = (file: string): number =>
  statSync(file, { throwIfNoEntry: false })?.size ?? 0;

export function codeIn(folder: string): string[] {
  return listFiles(folder).filter(
    (name) => isCode(name) && sizeOf(join(folder, name)) <= LARGEST_CODE_BYTES,
  );
}

/** The size and time of each other file that a program may read, such as `.env` or its messages. */
export function dataStamps(folder: string): Files {
  const settings = existsSync(folder)
    ? readdirSync(folder).filter((n) => n.startsWith(".env"))
    : [];
  const code = new Set(codeIn(folder));
  const names = [...listFiles(folder), ...settings].filter(
    (n) => !code.has(n) && !/\.md$/i.test(n),
  );
  return Object.fromEntries(
    names.map((name) => {
      const stats = statSync(join(folder, name), { throwIfNoEntry: false });
      return [name, `${stats?.size} ${stats?.mtimeMs}`];
    }),
  );
}

/** The code in a step's folder, and whatever else of the learner's it imports. */
export function programFiles(folder: string): Files {
  try {
    const files: Files = {};
    const names = new Set(codeIn(folder));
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

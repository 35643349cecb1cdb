// What to say about a file or a package that is not there.
import { existsSync, readdirSync } from "node:fs";
import { basename, dirname, join, relative, resolve, sep } from "node:path";
import { inWorkbook, PACKAGES, ROOT } from "../paths.ts";
import { isTest } from "./folder.ts";

/** The name of the error for a page whose code is not there. */
export const NO_PAGE_FILE = "NoPageFile";

const stemOf = (name: string): string => name.split(".")[0].toLowerCase();

/** A sentence, if the missing file seems to have been renamed: to `likely`, or within its own name. */
export function whatBecameOf(missing: string, likely?: string): string | undefined {
  const [folder, name] = [dirname(missing), basename(missing)];
  const entries = existsSync(folder) ? readdirSync(folder, { withFileTypes: true }) : [];
  const twin = entries.find(
    (entry) =>
      entry.isFile() &&
      !isTest(entry.name) &&
      stemOf(entry.name) === stemOf(name) &&
      /\.([cm]?[jt]sx?|txt)$/i.test(entry.name),
  );
  const found = twin?.name ?? (likely && basename(likely));
  if (!found) return undefined;
  const plain = /\.[cm]?js$/.test(found) ? " A .ts file may hold plain JavaScript." : "";
  return `The folder has ${found}. If you renamed the file, call it ${name} again.${plain}`;
}

/**
 * The name to give npm: `dotenv` for `dotenv/config`. Nothing if no package can be meant. It goes
 * into a command, so it has no character that a shell would act on, and cannot be a flag.
 */
export function packageOf(imported: string): string | undefined {
  const [name] = /^(@\w[\w.-]*\/)?\w[\w.-]*(?=\/|$)/.exec(imported) ?? [];
  // npm would take such a name for a file, and install what is in it.
  return name && name.length <= 214 && !/\.(tgz|tar|tar\.gz)$/i.test(name) ? name : undefined;
}

/** The package that an import in the folder `from` needs, if it is that which is missing. */
export function missingPackage(imported: string, from: string): string | undefined {
  const name = packageOf(imported);
  if (!name || isOwnFile(imported, from) || existsSync(join(PACKAGES, name))) return undefined;
  for (
    let folder = from;
    !existsSync(join(folder, "node_modules", name));
    folder = dirname(folder)
  ) {
    if (folder === dirname(folder)) return name;
  }
  return undefined;
}

const isOwnFile = (imported: string, from: string): boolean =>
  ["", ".ts", ".js"].some((end) => existsSync(join(from, imported + end)));

/** What to do about an import in the folder `from` that leads nowhere, where that can be seen. */
export function cureForImport(imported: string, from: string): string | undefined {
  const given = inWorkbook(imported, ROOT);
  if (given) return `From this file, the path is "${relative(from, given).replaceAll(sep, "/")}".`;
  if (!packageOf(imported)) return whatBecameOf(resolve(from, imported));
  if (isOwnFile(imported, from)) return `The path of your own file starts with ./: "./${imported}"`;
  const name = missingPackage(imported, from);
  return name
    ? `No package called ${name} is installed. If that name is right: npm install --ignore-scripts ${name}`
    : `The package ${packageOf(imported)} is installed, and has no such file.`;
}

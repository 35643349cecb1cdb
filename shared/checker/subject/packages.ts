// A program that lacks a package borrows the workbook's. That is fair only if it is the same kind.
import { dirname, join } from "node:path";
import { Cannot } from "../cannot.ts";
import { isInside, PACKAGES, ROOT, showPath } from "../paths.ts";
import { nearestManifest } from "./manifest.ts";
import { packageOf } from "./missing-files.ts";

/** A package, and a folder of the program's own that imports it. */
export interface Need {
  name: string;
  from: string;
}

const manifestOf = (folder: string) => nearestManifest(join(folder, "file"));

function declaredIn(folder: string): Record<string, unknown> {
  const { dependencies, devDependencies } = manifestOf(folder);
  return { ...devDependencies, ...dependencies };
}

export const declaresAny = (from: string): boolean => Object.keys(declaredIn(from)).length > 0;

export const isDeclared = ({ name, from }: Need): boolean => Object.hasOwn(declaredIn(from), name);

/** Nothing for a range that allows several, such as `*` or `>=4`. */
function declaredMajor({ name, from }: Need): string | undefined {
  return /^[\^~=v\s]*(\d+)(\.[\w.-]*)?\s*$/.exec(`${declaredIn(from)[name]}`)?.[1];
}

/** The workbook has Express 4 beside Express 5, each with its own body-parser. This leads to it. */
export function olderTwin(name: string, from: string): { path: string; from: string } | undefined {
  if (name !== "express" && name !== "body-parser") return undefined;
  const isExpress4 = declaredMajor({ name: "express", from }) === "4";
  if (name === "express") return isExpress4 ? { path: "express4", from: ROOT } : undefined;
  const isFirst = isDeclared({ name, from }) ? declaredMajor({ name, from }) === "1" : isExpress4;
  return isFirst ? { path: name, from: join(PACKAGES, "express4") } : undefined;
}

/** The version of the package that has this file. A folder inside it may have a manifest too. */
function versionAt(path: string): string | undefined {
  const { version, folder } = nearestManifest(path);
  return version ?? (folder && isInside(PACKAGES, folder) ? versionAt(folder) : undefined);
}

/** What `entry` borrows in another major version than it declares. `packages` are its imports. */
export function wrongVersions(entry: string, packages: Record<string, string>): Need[] {
  return Object.entries(packages).flatMap(([imported, path]) => {
    const need = { name: packageOf(imported) ?? "", from: dirname(entry) };
    const wanted = isInside(PACKAGES, path) && declaredMajor(need);
    return wanted && wanted !== versionAt(path)?.split(".")[0] ? [need] : [];
  });
}

/** Says what to run, and where. Each name must come from `packageOf`, which gives only plain ones. */
export function notInstalled(needs: Need[], more = ""): Cannot {
  const folderOf = ({ from }: Need): string => manifestOf(from).folder ?? from;
  const namesOf = (some: Need[]): string[] => [...new Set(some.map(({ name }) => name))].sort();
  const commands = [...new Set(needs.map(folderOf))].map((folder) => {
    const undeclared = needs.filter((need) => folderOf(need) === folder && !isDeclared(need));
    const command = ["npm install --ignore-scripts", ...namesOf(undeclared)].join(" ");
    return `Run this in ${showPath(folder)}:\n${command}`;
  });
  const names = namesOf(needs).map((name) => `"${name}"`);
  const list = new Intl.ListFormat("en-GB").format(names);
  const subject = names.length > 1 ? `The packages ${list} are` : `The package ${list} is`;
  return new Cannot(`${subject} not installed. ${more}${commands.join("\n")}`);
}

export const notInstalledAsDeclared = (needs: Need[]): Cannot =>
  notInstalled(needs, "The workbook has only another version than package.json asks for. ");

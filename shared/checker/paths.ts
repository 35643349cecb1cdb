import { existsSync, realpathSync } from "node:fs";
import { createRequire } from "node:module";
import { isAbsolute, join, relative, sep } from "node:path";
import { fileURLToPath } from "node:url";

export const ROOT = join(fileURLToPath(import.meta.url), "..", "..", "..");

export const CHAT_LIBRARY = join(ROOT, "shared", "chat", "server.ts");

/** The folder that holds the workbook's own packages. */
export const PACKAGES = join(createRequire(import.meta.url).resolve("express"), "..", "..");

const { INIT_CWD = "" } = process.env;
/** Where the command was typed. npm itself moves to the root before it runs a script. */
export const TYPED_IN = realpathSync.native(existsSync(INIT_CWD) ? INIT_CWD : process.cwd());

export function isInside(folder: string, path: string): boolean {
  const way = relative(folder, path);
  return !isAbsolute(way) && way.split(sep)[0] !== "..";
}

/**
 * This workbook's own file, for an import in the folder `from` of a step that was copied out of its
 * workbook. In a step that is in its place, a path that leads nowhere is a mistake.
 */
export function inWorkbook(imported: string, from: string): string | undefined {
  if (isInside(join(ROOT, "steps"), from)) return undefined;
  const [way] = /\/(shared\/chat|solutions)\/.*/.exec(imported) ?? [];
  return way && existsSync(join(ROOT, way)) ? join(ROOT, way) : undefined;
}

/** It marks a project that `npm run export` made, and lists its files. */
export const EXPORT_LIST = ".exported";

/** An export starts each server in the server's own folder, as the workbook does. */
export const isExport = (folder: string): boolean => existsSync(join(folder, EXPORT_LIST));

/** True for a file of the workbook's that an export has in its `given/`. It is not the learner's. */
export function isGivenInExport(file: string): boolean {
  const [, project] = /^(.*)[\\/]given[\\/]/.exec(file) ?? [];
  return project !== undefined && isExport(project);
}

/** A path as a person would type it, with `/` on every system. */
export function showPath(path: string): string {
  const from = [TYPED_IN, ROOT].find((folder) => isInside(folder, path));
  return (from ? relative(from, path) || "." : path).replaceAll(sep, "/");
}

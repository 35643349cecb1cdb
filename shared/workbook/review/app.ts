// The app that a path names, and the files that a reviewer has settled for it.
import { existsSync, realpathSync, statSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { Cannot } from "../../checker/cannot.ts";
import { isInside, showPath, TYPED_IN } from "../../checker/paths.ts";
import type { AppReview, ReviewOptions } from "../../checker/review/result.ts";

export interface ReviewedApp extends AppReview {
  /** As it was typed. */
  path: string;
  /** A whole path. It is empty if there is no such folder. */
  folder: string;
}

export interface Settled {
  server?: string[];
  page?: string[];
}

const KINDS = {
  server: { ending: /\.[cm]?[jt]s$/i, name: "a JavaScript or TypeScript file" },
  page: { ending: /\.html?$/i, name: "an HTML file" },
};

export function appFolder(path: string): string {
  if (path === "") throw new Cannot("The path is empty. Give the folder of an app.");
  const whole = resolve(TYPED_IN, path);
  if (!existsSync(whole)) throw new Cannot(`There is no folder ${whole}`);
  if (statSync(whole).isDirectory()) return realpathSync.native(whole);
  const [option] = Object.entries(KINDS).find(([, { ending }]) => ending.test(whole)) ?? [];
  const advice = option ? `\nTo name a ${option} in it, add: --${option} ${path}` : "";
  throw new Cannot(
    `${path} is a file. Give the folder that holds the whole app, with its server and its ` +
      `pages, such as ${showPath(dirname(whole))} or one above it.${advice}`,
  );
}

export function settledFiles(folder: string, { server, page }: Settled): ReviewOptions {
  const files = (option: keyof Settled, typed?: string[]): string[] | undefined =>
    typed && [...new Set(typed.map((each) => fileIn(folder, option, each)))];
  return { servers: files("server", server), pages: files("page", page) };
}

/** A file is named from where the command was typed, or else from the app's folder. */
function fileIn(folder: string, option: keyof Settled, typed: string): string {
  const refuse = (problem: string) => new Cannot(`--${option} ${typed}: ${problem}`);
  const found = [TYPED_IN, folder]
    .map((from) => resolve(from, typed))
    .filter((path) => existsSync(path))
    .map((path) => realpathSync.native(path));
  if (found.length === 0) throw refuse(`there is no such file, here or in ${showPath(folder)}`);
  const file = found.find((path) => isInside(folder, path));
  if (!file) throw refuse(`this is outside the app's folder, ${showPath(folder)}`);
  const { ending, name } = KINDS[option];
  if (!statSync(file).isFile() || !ending.test(file)) throw refuse(`this is not ${name}.`);
  return file;
}

export function exitCodeOf(apps: AppReview[]): number {
  if (apps.some(({ steps }) => !steps)) return 2;
  return apps.every(({ steps }) => steps?.every(({ passed }) => passed)) ? 0 : 1;
}

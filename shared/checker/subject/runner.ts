// What a program's author starts it with, and so what kind of module each of its files is.
import { basename } from "node:path";
import { compileFunction } from "node:vm";
import { nearestManifest } from "./manifest.ts";

export type Runner = "node" | "tsx";

export const isTypeScript = (file: string): boolean => /\.[cm]?ts$/.test(file);

/** Each of these lets Node take more than it does alone. tsx stands in for them all. */
const LOADS_MORE =
  /\b(tsx|ts-node|babel|vite-node|esno|bun|deno|esbuild|webpack|tsc)\b|--(loader|import|experimental-)|(-r|--require)[ =]esm\b/;

export function runnerOf(entry: string): Runner {
  const { start, ...others } = nearestManifest(entry).scripts ?? {};
  const stem = basename(entry).replace(/\.\w+$/, "");
  const command = `${[start, ...Object.values(others)].find((each) => `${each}`.includes(stem)) ?? start}`;
  if (LOADS_MORE.test(command)) return "tsx";
  if (!isTypeScript(entry)) return "node";
  const leavesTypesToNode = /\bnode\s/.test(command) && command.includes(basename(entry));
  return leavesTypesToNode && Reflect.get(process.features, "typescript") ? "node" : "tsx";
}

/** Its ending or its package.json says that it is an ES module. */
export const isDeclaredModule = (file: string): boolean =>
  /\.m[jt]s$/.test(file) || (!/\.c[jt]s$/.test(file) && nearestManifest(file).type === "module");

/** As Node tells it: the JavaScript compiles as the body of a function. Nothing is run. */
export function hasCommonJsSyntax(code: string): boolean {
  try {
    return Boolean(compileFunction(code, ["exports", "require", "module"]));
  } catch {
    return false;
  }
}

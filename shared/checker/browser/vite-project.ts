// What Vite would know of a project. Its config is code, and is never run.
import { existsSync, readdirSync } from "node:fs";
import { dirname, join } from "node:path";
import { parseEnv } from "node:util";
import { readText } from "../../chat/text-file.ts";
import { isInside } from "../paths.ts";
import { nearestManifest } from "../subject/manifest.ts";

/** Weakest first, as `npm run dev` reads them. */
const ENV_FILES = [".env", ".env.local", ".env.development", ".env.development.local"];
/** The files above are often left out of a repository. A reviewer would then copy one of these. */
const STAND_INS = [".env.production", ".env.sample", ".env.example"];

/** The folder of the Vite project that a page of the site belongs to, if there is one. */
export function viteRootOf(site: string, page: string): string | undefined {
  for (let folder = dirname(page); isInside(site, folder); folder = dirname(folder)) {
    if (readdirSync(folder).some((name) => name.startsWith("vite.config."))) return folder;
    if (folder === dirname(folder)) break;
  }
  const { dependencies, devDependencies } = nearestManifest(page);
  const hasVite = "vite" in { ...dependencies, ...devDependencies };
  const needsBuild = /<script[^>]+src=["']?[^"'\s>]+\.(tsx?|jsx)\b/i.test(readText(page));
  return hasVite || needsBuild ? dirname(page) : undefined;
}

/** The value of `import.meta.env`. */
export function envOf(root: string): Record<string, unknown> {
  const present = (names: string[]) => names.map((name) => join(root, name)).filter(existsSync);
  const files = present(ENV_FILES).length > 0 ? present(ENV_FILES) : present(STAND_INS);
  const all: Record<string, string> = Object.assign({}, ...files.map(readText).map(parseEnv));
  const own = Object.entries(all)
    .filter(([name]) => name.startsWith("VITE_"))
    .map(([name, value]) => [name, value.replace(/\$\{(\w+)\}/g, (_, other) => all[other] ?? "")]);
  const given = { MODE: "development", DEV: true, PROD: false, SSR: false, BASE_URL: "/" };
  return { ...given, ...Object.fromEntries(own) };
}

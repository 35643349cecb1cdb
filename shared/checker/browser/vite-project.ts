// What Vite, or Create React App, would know of a project. Its config is code, and is never run.
import { existsSync, readdirSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { parseEnv } from "node:util";
import { readText } from "../../chat/text-file.ts";
import { isInside } from "../paths.ts";
import { nearestManifest } from "../subject/manifest.ts";

/** Weakest first, as `npm run dev` reads them. */
const ENV_FILES = [".env", ".env.local", ".env.development", ".env.development.local"];
/** The files above are often left out of a repository. A reviewer would then copy one of these. */
const STAND_INS = [".env.production", ".env.sample", ".env.example"];
/** The variables that are meant for a page, and so are no secret. */
export const FOR_THE_PAGE = /^(VITE|REACT_APP)_/;

/** Create React App's page names no script. This is the one that its build adds. */
function unnamedScriptOf(page: string): string | undefined {
  const { folder = "", dependencies, devDependencies } = nearestManifest(page);
  const isItsPage = basename(page) === "index.html" && dirname(page) === join(folder, "public");
  if (!isItsPage || !("react-scripts" in { ...dependencies, ...devDependencies })) return undefined;
  const names = ["js", "jsx", "tsx", "ts"].map((ending) => `/src/index.${ending}`);
  return names.find((name) => existsSync(join(folder, name)));
}

/** A page's markup, as its project's own server would send it. */
export function markupOf(page: string): string {
  const [html, script] = [readText(page), unnamedScriptOf(page)];
  if (!script) return html;
  return `${html.replaceAll("%PUBLIC_URL%", "")}<script type="module" src="${script}"></script>`;
}

/** The folder of the project that builds a page of the site, if there is one. */
export function viteRootOf(site: string, page: string): string | undefined {
  if (unnamedScriptOf(page)) return dirname(dirname(page));
  for (let folder = dirname(page); isInside(site, folder); folder = dirname(folder)) {
    if (readdirSync(folder).some((name) => name.startsWith("vite.config."))) return folder;
    if (folder === dirname(folder)) break;
  }
  const { dependencies, devDependencies } = nearestManifest(page);
  const hasVite = "vite" in { ...dependencies, ...devDependencies };
  const needsBuild = /<script[^>]+src=["']?[^"'\s>]+\.(tsx?|jsx)\b/i.test(readText(page));
  return hasVite || needsBuild ? dirname(page) : undefined;
}

const present = (root: string, names: string[]): string[] =>
  names.map((name) => join(root, name)).filter(existsSync);

/** Its addresses may then be only examples. */
export const hasOnlyStandIns = (root: string): boolean =>
  present(root, ENV_FILES).length === 0 && present(root, STAND_INS).length > 0;

/** The value of `import.meta.env`, and of `process.env`. */
export function envOf(root: string): Record<string, unknown> {
  const files = present(root, hasOnlyStandIns(root) ? STAND_INS : ENV_FILES);
  const all: Record<string, string> = Object.assign({}, ...files.map(readText).map(parseEnv));
  const own = Object.entries(all)
    .filter(([name]) => FOR_THE_PAGE.test(name))
    .map(([name, value]) => [name, value.replace(/\$\{(\w+)\}/g, (_, other) => all[other] ?? "")]);
  const given = { MODE: "development", DEV: true, PROD: false, SSR: false, BASE_URL: "/" };
  return { ...given, PUBLIC_URL: "", ...Object.fromEntries(own) };
}

// A review is pasted where others read it, so it names files from the app's folder alone.
import { homedir, tmpdir } from "node:os";
import { dirname } from "node:path";
import { pathToFileURL } from "node:url";
import { ROOT, showPath } from "../../checker/paths.ts";
import type { ReviewedApp } from "./app.ts";

const escaped = (text: string): string => text.replace(/[$()*+.?[\\\]^{|}]/g, "\\$&");

/** A path as Node, a URL or a JSON text may write it. */
function patternFor(path: string): string {
  const forms = [pathToFileURL(path).href, path, showPath(path)].filter((form) => form.length > 1);
  const anySlash = (form: string): string => form.split(/[\\/]/).map(escaped).join("[\\\\/]{1,2}");
  return `(?<![\\w./-])(?:${forms.map(anySlash).join("|")})`;
}

export function withOwnPaths(app: ReviewedApp): ReviewedApp {
  const own = patternFor(app.folder || ROOT);
  const around = [ROOT, dirname(app.folder || ROOT), tmpdir(), homedir()]
    .filter((path) => path !== dirname(path))
    .flatMap((path) => [pathToFileURL(path).href, path, path.replaceAll("\\", "/")]);
  const others = `(?<![\\w./-])(?:${around.map(escaped).join("|")})(?:[^\\s"'<>()]*[\\\\/]|\\b)`;
  const clean = (text: string): string =>
    text
      .replace(new RegExp(`${own}[\\\\/]+`, "g"), "")
      .replace(new RegExp(`(?<=\\bin |folder )${own}(?![\\w/-])`, "g"), "the app's folder")
      .replace(new RegExp(others, "g"), "…/");
  // A file, and the app's folder, are named from that folder when they are shown.
  const isText = (key: string, value: unknown): value is string =>
    typeof value === "string" && !/^(file|folder|path|page|server|name|status|mistake)$/.test(key);
  const { found } = app;
  return { ...JSON.parse(JSON.stringify(app), (key, v) => (isText(key, v) ? clean(v) : v)), found };
}

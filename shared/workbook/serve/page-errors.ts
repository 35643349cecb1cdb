// Leads from an error in a real browser back to the learner's line.
import { basename, join } from "node:path";
import { readText } from "../../chat/text-file.ts";
import { locator } from "../../checker/page/script-places.ts";
import { innermost, Places, showThrown } from "../../checker/subject/places.ts";
import { codeIn } from "../../checker/subject/program-files.ts";
import type { PageError } from "../../wire/inspector/protocol.ts";

const INLINE_MAP = /\/\/# sourceMappingURL=data:application\/json;base64,([\w+/=]+)/g;

/** Matches an address that ends in `path`, as a stack trace names it. */
const endingIn = (path: string, start = "[^/\\s]+"): RegExp =>
  new RegExp(`https?://${start}${path.replace(/\W/g, "\\$&")}`);

/** A browser counts an inline script's lines from the top of its page. */
function inlineScripts({ path, html }: PageError, folder: string): Places[] {
  const locate = locator(folder, folder);
  const bundles = [...html.matchAll(INLINE_MAP)].map(({ 1: encoded, index }) => {
    const above = html.slice(0, html.lastIndexOf('<script type="module">', index)).split("\n");
    const map = JSON.parse(Buffer.from(encoded, "base64").toString());
    // Each semicolon of a source map stands for one line.
    const mappings = ";".repeat(above.length - 1) + map.mappings;
    return new Places(endingIn(path), JSON.stringify({ ...map, mappings }), locate);
  });
  return [...bundles, new Places(endingIn(path), { name: "page", text: html }, locate)];
}

/** Scripts that are served as they were written. A name that two files share tells nothing. */
function plainScripts(folder: string): Places[] {
  const names = codeIn(folder).filter((name) => /\.m?js$/.test(name));
  return names
    .filter((name) => names.filter((other) => basename(other) === basename(name)).length === 1)
    .map((name) => {
      const file = join(folder, name);
      const address = endingIn(`/${basename(name)}`, "\\S+");
      return new Places(address, { name, text: readText(file) }, () => ({ file, above: 0 }));
    });
}

export function describePageError(error: PageError, folder: string): string {
  try {
    const scripts = [...inlineScripts(error, folder), ...plainScripts(folder)];
    return showThrown(error.message, innermost(scripts, error.stack));
  } catch {
    // A file may be halfway through a save. The cause is still worth showing.
    return showThrown(error.message);
  }
}

import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { PACKAGES } from "../paths.ts";

/** Methods that every browser has on elements or the document, and jsdom does not. */
const MISSING_METHODS = [
  ...["getAnimations", "checkVisibility", "startViewTransition", "setHTMLUnsafe"],
  ...["showPopover", "hidePopover", "togglePopover", "execCommand"],
  ...["vibrate", "getHTML", "moveBefore"],
];

/** TypeScript's description of a browser, which names every global that one has. */
function browserGlobals(): string {
  const compilers = join(PACKAGES, "@typescript");
  return readFileSync(join(compilers, readdirSync(compilers)[0], "lib", "lib.dom.d.ts"), "utf8");
}

/** The browser API that a page's error shows jsdom to lack, if that is what it shows. */
export function missingApi(message: string): string | undefined {
  const method = /\.(\w+) is not a function/.exec(message)?.[1] ?? "";
  if (MISSING_METHODS.includes(method)) return `${method}()`;
  const global = /(?:ReferenceError: |window\.)(\w+) is not (?:defined|a )/.exec(message)?.[1];
  if (global && new RegExp(`^declare (var|function) ${global}\\b`, "m").test(browserGlobals())) {
    return global;
  }
  return /Not implemented: (.*)/.exec(message)?.[1];
}

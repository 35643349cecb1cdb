// What Node said of a program that it could not start, with the learner's own paths and line.
import { readFileSync } from "node:fs";
import { dirname, join, parse, resolve, sep } from "node:path";
import { fileURLToPath } from "node:url";
import { readText } from "../../chat/text-file.ts";
import type { Finding } from "../finding.ts";
import { showPath } from "../paths.ts";
import type { Exit } from "../process/subprocess.ts";
import { type Place, showPlace } from "../subject/places.ts";
import type { ScratchCopy } from "./scratch-copy.ts";
import { describeExit } from "./server-process.ts";

/** Node's own words for these say what is wrong, and not what to do. */
const CURES: [RegExp, string][] = [
  [/\b(module|exports) is not defined/, "This file is an ES module. Use export."],
  [/__dirname is not defined/, "This file is an ES module. Use import.meta.dirname."],
  [/__filename is not defined/, "This file is an ES module. Use import.meta.filename."],
  [
    /Cannot find module .* imported from|Directory import/,
    "An import must name a file in full, with its ending.",
  ],
  [
    /needs an import (attribute|assertion)/,
    'Add this after the file\'s name: with { type: "json" }',
  ],
  [
    /outside a module|Unexpected token 'export'/,
    'Node reads this file as CommonJS. For import and export, package.json needs "type": "module".',
  ],
];

/** `files` are the program's own. */
export function findingOfNode(exit: Exit, copy: ScratchCopy, files: string[]): Finding {
  const { root } = parse(files[0]);
  const own = (text: string): string =>
    text
      .replace(/file:\/\/[^\s"]*[^\s"')]/g, asPath)
      .replaceAll(join(copy.placeOf(root), sep), root);
  const [message, stack] = [own(exit.message), own(exit.stack)];
  const wide = /SyntaxError|Transform failed/.test(message) && files.find(isUtf16);
  const at = wide ? undefined : (importIn(message, stack, files) ?? frameIn(stack, files));
  const cure = wide
    ? `${showPath(wide)} is saved as UTF-16, which Node cannot read. Save it as UTF-8.`
    : CURES.find(([sign]) => sign.test(message))?.[1];
  const said = message.replace(/^Error: Transform failed.*\n/, "").split("\n")[0];
  const got = describeExit("The server", { ...exit, message: said }, 0, []);
  return {
    mistake: "crashes-on-start",
    got: [got, at && showPlace(at), cure].filter(Boolean).join("\n"),
    at,
  };
}

function asPath(address: string): string {
  try {
    return fileURLToPath(address);
  } catch {
    return address;
  }
}

const isUtf16 = (file: string): boolean => readFileSync(file).subarray(0, 4).includes(0);

const linesOf = (file: string): Place[] =>
  readText(file)
    .split("\n")
    .map((text, i) => ({ file, line: i + 1, text }));

/** An import fails before any line runs, so its error names a module, and no line. */
function importIn(message: string, stack: string, files: string[]): Place | undefined {
  const [, named] = /(?:[mM]odule|Directory import) ['"](.+?)['"](?=\s|$)/.exec(message) ?? [];
  if (!named) return undefined;
  const importers = files.filter((file) => stack.includes(file));
  const lines = (importers.length > 0 ? importers : files)
    .flatMap(linesOf)
    .filter(({ file, text }) => {
      const [, name] = /^(?!\s*\/\/).*\b(?:from|import)[\s(]*["']([^"']+)["']/.exec(text) ?? [];
      const paths = name ? [name, resolve(dirname(file), name)] : [];
      return paths.some((path) => [named, named.replace(/[\\/]$/, "")].includes(path));
    });
  return lines.length === 1 ? lines[0] : undefined;
}

function frameIn(stack: string, files: string[]): Place | undefined {
  // tsx maps the frames of a stack back to the source, but not the line that stands above it.
  const isMapped = !/requested module/.test(stack);
  for (const frame of isMapped ? stack.split("\n") : []) {
    const file = files.find((each) => frame.includes(`${each}:`));
    const line = file && Number.parseInt(frame.split(`${file}:`)[1], 10);
    if (file && line) return linesOf(file)[line - 1];
  }
  return undefined;
}

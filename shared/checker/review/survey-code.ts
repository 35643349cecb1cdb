// What a file of code shows without being run: what it imports, and whether it listens.
import { statSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { readText } from "../../chat/text-file.ts";
import { LARGEST_CODE_BYTES } from "../limits.ts";
import { isGivenInExport } from "../paths.ts";

export interface Code {
  file: string;
  /** Without its comments. */
  text: string;
  /** Its imports, as it wrote them. */
  imports: string[];
}

const TEXT_OR_COMMENT =
  /("(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'|`(?:\\[\s\S]|[^`\\])*`|\\.)|\/\/.*|\/\*[\s\S]*?(?:\*\/|$)/g;
const IMPORT = /\b(?:from|import|require)[\s(]{0,40}["'`]([^"'`\n]+)["'`]/g;
const TYPE_IMPORT = /\bimport type\b[^"';]{0,500}["'][^"'\n]*["']/g;
const ENDINGS = ["", ".ts", ".js", ".mjs", ".cjs", ".mts", ".cts"];

const SOCKET_PACKAGE = /^(ws|websocket|socket\.io|express-ws)$/;
const HTTP_PACKAGE =
  /^((node:)?(https?|http2)|express|fastify|koa|@hono\/node-server)$|\/shared\/chat\/server\.ts$/;
const LISTENS = /\.listen\s*\(/;
/** `ws` and Socket.IO listen by themselves when they are given a port. */
const TAKES_PORT =
  /(Server|\bio|\bserve|socket\.io["'])\)?\s*\(\s*(\{[^}]{0,300}\bport\b|\d|[\w.]*port\b)/i;

function sizeOfFile(path: string): number | undefined {
  try {
    const stats = statSync(path);
    return stats.isFile() ? stats.size : undefined;
  } catch {
    return undefined;
  }
}

/** A file that is too large to be written by hand, or that cannot be read, counts as empty. */
export function textOf(file: string): string {
  try {
    return (sizeOfFile(file) ?? Infinity) <= LARGEST_CODE_BYTES ? readText(file) : "";
  } catch {
    return "";
  }
}

/** A name may leave out the ending, write `.js` for `.ts`, or mean a folder with an index. */
export function fileMeantBy(path: string): string | undefined {
  return [path.replace(/\.([cm]?)js$/, ".$1ts"), path, join(path, "index")]
    .flatMap((name) => ENDINGS.map((ending) => name + ending))
    .find((file) => sizeOfFile(file) !== undefined);
}

/** Gives a file's code, followed by all of the app's own that it imports. Each file is read once. */
export function codeReader(): (entry: string) => Code[] {
  const known = new Map<string, Code & { own: string[] }>();
  const read = (file: string) => {
    const text = textOf(file).replace(TEXT_OR_COMMENT, "$1").replace(TYPE_IMPORT, "");
    const imports = [...text.matchAll(IMPORT)].map(([, name]) => name);
    const own = imports
      .filter((name) => name.startsWith(".") && !/\/shared\/chat\/|\.json$/.test(name))
      .flatMap((name) => fileMeantBy(resolve(dirname(file), name)) ?? [])
      .filter((each) => !isGivenInExport(each));
    return { file, text, imports, own };
  };
  return (entry) => {
    const [files, all]: [Set<string>, Code[]] = [new Set([entry]), []];
    for (const file of files) {
      const code = known.get(file) ?? read(file);
      known.set(file, code);
      all.push(code);
      for (const each of code.own) files.add(each);
    }
    return all;
  };
}

const uses = (program: Code[], name: RegExp): boolean =>
  program.some(({ imports }) => imports.some((each) => name.test(each)));

export const usesSockets = (program: Code[]): boolean => uses(program, SOCKET_PACKAGE);

export const isServerCode = (program: Code[]): boolean =>
  uses(program, HTTP_PACKAGE) || uses(program, SOCKET_PACKAGE);

export const listens = ({ text }: Code): boolean => LISTENS.test(text) || TAKES_PORT.test(text);

export type Parser = "hand-written" | "express.json";

/** How the middleware exercise reads its body. Nothing for any other program. */
export function parserOf(program: Code[]): Parser | undefined {
  const has = (pattern: RegExp): boolean => program.some(({ text }) => pattern.test(text));
  // One that forgets the "X-" is still the exercise, and is told of that by its checks.
  const readsName = has(/x-username|(headers\??\.?\[?|\.(get|header)\()["'`]?username/i);
  const isChat =
    uses(program, SOCKET_PACKAGE) ||
    has(/text\/event-stream|\.(get|route)\(\s*["'`]\/[^"'`\n]{0,80}(message|chat|poll)/i) ||
    (!has(/subject|authenticated/i) && has(/\bmessages\.push\(/));
  if (!readsName || isChat) return undefined;
  const usesLibrary = has(/(\bexpress|body_?parser|["']\))\.json\s*\(|[(,=]\s*json\s*\(/i);
  return usesLibrary ? "express.json" : "hand-written";
}

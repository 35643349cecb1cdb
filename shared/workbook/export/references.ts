// What a file of code names: other files, and packages. A parser finds them, so a comment or a
// text that only looks like an import is never touched.
import { isUtf8 } from "node:buffer";
import { parseAst, type Vite } from "vitest/node";
import { encodingOf } from "../../chat/decode-text.js";

type Node = Vite.ESTree.Node;

export interface Reference {
  path: string;
  /** Where the path stands in the code, without its quotes. */
  start: number;
  end: number;
  kind: "value" | "type" | "address";
  /** The exports that it asks for. Without a list, it may use any. */
  names?: string[];
  statement: { start: number; end: number };
}

/** Imports come first, so a file with a syntax error is searched for them in this many lines. */
const TOP_LINES = 200;

/** A file's text, and the way back to the very same bytes. */
export function editable(bytes: Buffer): [string, (text: string) => Buffer] {
  if (encodingOf(bytes) === "utf-16be") {
    const text = Buffer.from(bytes).swap16().toString("utf16le");
    return [text, (edited) => Buffer.from(edited, "utf16le").swap16()];
  }
  const encoding = encodingOf(bytes) === "utf-16le" ? "utf16le" : isUtf8(bytes) ? "utf8" : "latin1";
  return [bytes.toString(encoding), (edited) => Buffer.from(edited, encoding)];
}

export function referencesIn(code: string, file: string): Reference[] {
  const lines = code.split("\n");
  for (let count = lines.length; count > 0; count = Math.min(count - 1, TOP_LINES)) {
    try {
      const lang = file.endsWith("x") ? "tsx" : "ts";
      return search(parseAst(lines.slice(0, count).join("\n"), { lang }));
    } catch {
      // Unfinished work can be exported too.
    }
  }
  return [];
}

function search(part: unknown): Reference[] {
  if (typeof part !== "object" || part === null) return [];
  const node = part as Node;
  const [text, kind] = namedBy(node) ?? [];
  const path = text && textOf(text);
  if (!text || !kind || !path) return Object.values(node).flatMap(search);
  const [start, end] = [text.start + 1, text.end - 1];
  return [{ path, start, end, kind, names: namesIn(node), statement: node }];
}

function namedBy(node: Node): [Node | null, Reference["kind"]] | undefined {
  switch (node.type) {
    case "ImportDeclaration":
      return [node.source, node.importKind === "type" ? "type" : "value"];
    case "ExportNamedDeclaration":
    case "ExportAllDeclaration":
    case "ImportExpression":
      return [node.source, "value"];
    case "TSImportType":
      return [node.source, "type"];
    case "TSExternalModuleReference":
      return [node.expression, "value"];
    case "CallExpression": {
      const { callee } = node;
      const isMade = callee.type === "CallExpression" && nameOf(callee.callee) === "createRequire";
      return isMade || nameOf(callee) === "require" ? [node.arguments[0], "value"] : undefined;
    }
    case "NewExpression": {
      const [path, base] = node.arguments;
      const isHere = base?.type === "MemberExpression" && base.object.type === "MetaProperty";
      return nameOf(node.callee) === "URL" && isHere ? [path, "address"] : undefined;
    }
  }
}

const nameOf = (node: Node): string => (node.type === "Identifier" ? node.name : "");

function textOf(node: Node): string | undefined {
  if (node.type === "Literal" && typeof node.value === "string") return node.value;
  const isPlain = node.type === "TemplateLiteral" && node.expressions.length === 0;
  return isPlain ? node.quasis[0].value.raw : undefined;
}

function namesIn(node: Node): string[] | undefined {
  if (node.type !== "ImportDeclaration" && node.type !== "ExportNamedDeclaration") return undefined;
  const names = node.specifiers.map((each) => {
    if (each.type === "ImportSpecifier") return nameOf(each.imported);
    return each.type === "ExportSpecifier" ? nameOf(each.local) : "";
  });
  return names.includes("") ? undefined : names;
}

// The slips that are tried. A mutation library has no dropped `await` or `return`, and does not
// know which names have the same type, so these use TypeScript's own tree and type checker.
import * as ts from "typescript/ast";
import { type Checker, SymbolFlags, type Symbol as TypeSymbol } from "typescript/sync";

/** Puts `text` in place of the characters from `start` up to `end`. */
export interface Change {
  start: number;
  end: number;
  text: string;
}

const WRONG_OPERATORS: Record<string, string[]> = {
  "===": ["!=="],
  "!==": ["==="],
  "<": [">=", "<="],
  "<=": [">", "<"],
  ">": ["<=", ">="],
  ">=": ["<", ">"],
  "+=": ["="],
  "-=": ["="],
  "*=": ["="],
  "&&": ["||"],
  "||": ["&&"],
  "+": ["-"],
  "-": ["+"],
  "*": ["/"],
  "/": ["*"],
};

const replace = (node: ts.Node, text: string): Change => ({
  start: node.getStart(),
  end: node.end,
  text,
});

export function changesOf(node: ts.Node, checker: Checker): Change[] {
  return [
    ...dropped(node),
    ...flipped(node),
    ...swappedArguments(node, checker),
    ...swappedName(node, checker),
  ];
}

/** A statement, a guard, an `await`, a `return` or a `!` that was left out. */
function dropped(node: ts.Node): Change[] {
  if (ts.isReturnStatement(node)) {
    return [replace(node, node.expression ? `void (${node.expression.getText()});` : ";")];
  }
  if (ts.isAwaitExpression(node)) return [replace(node, node.expression.getText())];
  if (ts.isPrefixUnaryExpression(node) && node.operator === ts.SyntaxKind.ExclamationToken) {
    return [replace(node, node.operand.getText())];
  }
  const isGuard = ts.isIfStatement(node) && !node.elseStatement;
  const isJump = ts.isBreakStatement(node) || ts.isContinueStatement(node);
  const isStatement = ts.isExpressionStatement(node) || ts.isThrowStatement(node) || isJump;
  // To drop all that a guard does is to drop the guard.
  const isAllOfGuard = isStatement && ts.isIfStatement(node.parent) && !node.parent.elseStatement;
  return isGuard || (isStatement && !isAllOfGuard) ? [replace(node, ";")] : [];
}

function flipped(node: ts.Node): Change[] {
  if (node.kind === ts.SyntaxKind.TrueKeyword) return [replace(node, "false")];
  if (node.kind === ts.SyntaxKind.FalseKeyword) return [replace(node, "true")];
  if (ts.isNumericLiteral(node) && /^[01]$/.test(node.text)) {
    return [replace(node, node.text === "0" ? "1" : "0")];
  }
  if (!ts.isBinaryExpression(node)) return [];
  const wrong = WRONG_OPERATORS[node.operatorToken.getText()] ?? [];
  return wrong.map((operator) => replace(node.operatorToken, operator));
}

function swappedArguments(node: ts.Node, checker: Checker): Change[] {
  if (!ts.isCallExpression(node) && !ts.isNewExpression(node)) return [];
  const all = [...(node.arguments ?? [])];
  const typeOf = (argument: ts.Node): number =>
    checker.getBaseTypeOfLiteralType(checker.getTypeAtLocation(argument)).id;
  return all.slice(1).flatMap((second, i) => {
    const first = all[i];
    const text = `${second.getText()}, ${first.getText()}`;
    return typeOf(first) === typeOf(second) ? { ...replace(first, text), end: second.end } : [];
  });
}

/** A variable or a field, in place of which the nearest other one of its type was written. */
function swappedName(node: ts.Node, checker: Checker): Change[] {
  if (!ts.isIdentifier(node)) return [];
  const { parent } = node;
  const isField = ts.isPropertyAccessExpression(parent) && parent.name === node;
  const isShorthand = ts.isShorthandPropertyAssignment(parent);
  if (!isField && !isShorthand && Reflect.get(parent, "name") === node) return [];

  const neighbours = isField
    ? checker.getPropertiesOfType(checker.getTypeAtLocation(parent.expression))
    : checker
        .getSymbolsInScope(node, SymbolFlags.Variable)
        .filter((symbol) => isDeclaredBefore(symbol, node));
  const own = neighbours.find(({ name }) => name === node.text);
  if (!own) return isField ? swappedJsonField(parent) : [];
  if (!isOurs(own)) return [];
  const typeOf = (symbol: TypeSymbol): number =>
    checker.getBaseTypeOfLiteralType(checker.getTypeOfSymbolAtLocation(symbol, node)).id;
  const distance = (symbol: TypeSymbol): number => Math.abs(placeOf(symbol) - placeOf(own));
  const [nearest] = neighbours
    .filter((other) => other !== own && isOurs(other) && typeOf(other) === typeOf(own))
    .sort((a, b) => distance(a) - distance(b));
  if (!nearest) return [];
  return [replace(node, isShorthand ? `${node.text}: ${nearest.name}` : nearest.name)];
}

/** Parsed JSON declares no fields, so the other name is the nearest that the file reads from it. */
function swappedJsonField({ expression, name }: ts.PropertyAccessExpression): Change[] {
  if (!ts.isIdentifier(expression)) return [];
  const reads = name
    .getSourceFile()
    .text.matchAll(new RegExp(`\\b${expression.text}\\.(\\w+)`, "g"));
  const [nearest] = [...reads]
    .filter(([, field]) => field !== name.text)
    .sort((a, b) => Math.abs(a.index - name.pos) - Math.abs(b.index - name.pos));
  return nearest ? [replace(name, nearest[1])] : [];
}

/** A browser's element has dozens of fields of text. Only the workbook's own names are swapped. */
const isOurs = ({ valueDeclaration }: TypeSymbol): boolean =>
  valueDeclaration !== undefined && !/node_modules|^bundled:/.test(valueDeclaration.path);

const placeOf = (symbol: TypeSymbol): number => symbol.valueDeclaration?.resolve()?.end ?? 0;

function isDeclaredBefore(symbol: TypeSymbol, node: ts.Node): boolean {
  return symbol.valueDeclaration?.path === node.getSourceFile().path && placeOf(symbol) <= node.pos;
}

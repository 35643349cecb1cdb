// Every small change to the lines of a solution that its starter does not have.
import { join } from "node:path";
import { diffLines } from "diff";
import * as ts from "typescript/ast";
import { API } from "typescript/sync";
import { ROOT } from "../../shared/checker/paths.ts";
import type { Step } from "../../shared/checker/steps.ts";
import { isTest, readFiles } from "../../shared/checker/subject/folder.ts";
import { starterOf } from "../../shared/workbook/work/starters.ts";
import { type Change, changesOf } from "./operators.ts";

export interface Mutant {
  /** Says what was changed, with no line number, so that it outlasts an edit elsewhere. */
  name: string;
  file: string;
  line: number;
  /** The whole of `file`, with the change. */
  code: string;
}

export function mutantsOf(step: Step): Mutant[] {
  const [solution, starter] = [readFiles(step.solution), starterOf(step)];
  const files = Object.keys(solution).filter((file) => file.endsWith(".ts") && !isTest(file));
  const compiler = new API({ cwd: ROOT });
  try {
    const { options } = compiler.parseConfigFile(join(ROOT, "tsconfig.json"));
    const paths = files.map((file) => join(step.solution, file));
    const globals = join(ROOT, "shared", "chat", "type-additions.ts");
    const program = compiler.createProgram([...paths, globals], options);
    const { checker } = program.getProject();
    return files.flatMap((file, i) => {
      const source = program.getSourceFile(paths[i]);
      const written = linesAdded(starter[file] ?? "", solution[file]);
      const changes = (source ? nodesUnder(source) : []).flatMap((node) =>
        changesOf(node, checker),
      );
      const mutants = changes.map((change) => mutantOf(file, solution[file], change));
      return distinct(mutants.filter(({ line }) => written.has(line)));
    });
  } finally {
    compiler.close();
  }
}

function linesAdded(before: string, after: string): Set<number> {
  const added = new Set<number>();
  let line = 0;
  for (const part of diffLines(before, after, { ignoreWhitespace: true })) {
    for (let i = 0; !part.removed && i < part.count; i++) {
      line++;
      if (part.added) added.add(line);
    }
  }
  return added;
}

/** Types and imports do nothing when the program runs, so they are left out. */
function nodesUnder(node: ts.Node): ts.Node[] {
  if (ts.isTypeNode(node) || ts.isImportDeclaration(node)) return [];
  const nodes = [node];
  node.forEachChild((child) => void nodes.push(...nodesUnder(child)));
  return nodes;
}

function mutantOf(file: string, before: string, { start, end, text }: Change): Mutant {
  const code = before.slice(0, start) + text + before.slice(end);
  const line = before.slice(0, start).split("\n").length;
  const what =
    text === ";"
      ? `without ${before.slice(start, end).split("\n")[0]}`
      : code.split("\n")[line - 1].trim();
  return { name: `${file}: ${what}`, file, line, code };
}

/** Two operators may make the same program, and two lines may read the same. */
function distinct(mutants: Mutant[]): Mutant[] {
  const times = new Map<string, number>();
  return [...new Map(mutants.map((mutant) => [mutant.code, mutant])).values()]
    .sort((a, b) => a.line - b.line)
    .map((mutant) => {
      const nth = (times.get(mutant.name) ?? 0) + 1;
      times.set(mutant.name, nth);
      return nth === 1 ? mutant : { ...mutant, name: `${mutant.name} (${nth})` };
    });
}

// The lines of a step's solution that do one task. They are cut from the solution itself.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { readText } from "../../chat/text-file.ts";
import type { Step } from "../../checker/steps.ts";
import { readFiles } from "../../checker/subject/folder.ts";

export interface Part {
  file: string;
  code: string;
}

/** A task, a file, and texts in backticks. Each names the next statement whose first line holds it. */
const ENTRY = /^- (\d+) (\S+): (.+)$/gm;
const COMMENT = /^\s*(\/\/|\/\*|\*)/;

const depthOf = (line: string): number => line.search(/\S/);

/** The first and last line of a statement, with the comment above it. */
function statementAt(lines: string[], start: number): [number, number] {
  const depth = depthOf(lines[start]);
  const belongs = (line: string): boolean =>
    !line || depthOf(line) > depth || (depthOf(line) === depth && /^\s*([)}\]]|else\b)/.test(line));
  let [first, last] = [start, start];
  while (COMMENT.test(lines[first - 1] ?? "")) first--;
  while (last + 1 < lines.length && belongs(lines[last + 1])) last++;
  while (!lines[last]) last--;
  return [first, last];
}

function excerpt(code: string, texts: string[]): string {
  const lines = code.split("\n");
  let end: number | undefined;
  const pieces = texts.map((text) => {
    const from = (end ?? -1) + 1;
    const start = lines.findIndex(
      (line, at) => at >= from && line.includes(text) && !COMMENT.test(line),
    );
    if (start < 0) throw new Error(`The solution has no line with: ${text}`);
    const [first, last] = statementAt(lines, start);
    const skipped = lines.slice(from, first);
    const gap = end === undefined ? [] : skipped.some(Boolean) ? ["…"] : skipped;
    end = last;
    return [...gap, ...lines.slice(first, last + 1).map((l) => l.slice(depthOf(lines[start])))];
  });
  return pieces.flat().join("\n");
}

export function solutionOfTask(step: Step, task: number): Part[] {
  const list = join(step.checks, "task-solutions.md");
  const entries = [...(existsSync(list) ? readText(list) : "").matchAll(ENTRY)].filter(
    ([, number]) => Number(number) === task,
  );
  const files = readFiles(step.solution);
  return entries.map(([, , file, texts]) => ({
    file,
    code: excerpt(files[file], texts.slice(1, -1).split("` `")),
  }));
}

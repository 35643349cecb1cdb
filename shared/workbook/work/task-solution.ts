// The lines that do one task. Most are cut from the step's solution.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { readText } from "../../chat/text-file.ts";
import type { Step } from "../../checker/steps.ts";
import { readFiles } from "../../checker/subject/folder.ts";

export interface Part {
  file: string;
  code: string;
}

/**
 * A task, a file, and texts in backticks. Each names the next statement whose first line holds it.
 * Where a later task has rewritten those, a block of code stands in their place.
 */
const ENTRY = /^- (\d+) (\S+):(?: (.+)|\s+```ts\s+([\s\S]*?)\s+```)$/gm;
const COMMENT = /^\s*(\/\/|\/\*|\*)/;

const depthOf = (line: string): number => line.search(/\S/);

const isCloser = (line: string): boolean => /^\s*([)}\]]|else\b)/.test(line);

/** The indexes of a statement's lines. */
function statementAt(lines: string[], start: number): number[] {
  const depth = depthOf(lines[start]);
  const belongs = (line: string): boolean =>
    !line || depthOf(line) > depth || (depthOf(line) === depth && isCloser(line));
  let last = start;
  while (last + 1 < lines.length && belongs(lines[last + 1])) last++;
  while (!lines[last]) last--;
  return Array.from({ length: last - start + 1 }, (_, index) => start + index);
}

/** The lines that open and close each block around a line. */
function blocksAround(lines: string[], inner: number): number[] {
  const start = lines.findLastIndex(
    (line, at) => at < inner && line && depthOf(line) < depthOf(lines[inner]) && !isCloser(line),
  );
  if (start < 0) return [];
  const own = statementAt(lines, start).filter(
    (at) => depthOf(lines[at]) === depthOf(lines[start]),
  );
  return [...own, ...blocksAround(lines, start)];
}

function excerpt(code: string, texts: string[]): string {
  const lines = code.split("\n");
  const kept = new Set<number>();
  let end = -1;
  for (const text of texts) {
    const start = lines.findIndex(
      (line, at) => at > end && line.includes(text) && !COMMENT.test(line),
    );
    if (start < 0) throw new Error(`The solution has no line with: ${text}`);
    const own = statementAt(lines, start);
    for (const at of [...own, ...blocksAround(lines, start)]) kept.add(at);
    for (let at = start - 1; COMMENT.test(lines[at] ?? ""); at--) kept.add(at);
    end = Math.max(...own);
  }
  const shown = [...kept]
    .sort((a, b) => a - b)
    .flatMap((at, index, all) => {
      const skipped = index > 0 ? lines.slice(all[index - 1] + 1, at) : [];
      const [gap] = skipped.flatMap((line) => (line ? `${" ".repeat(depthOf(line))}// …` : []));
      return [...(gap ? [gap] : skipped), lines[at]];
    });
  return shown.join("\n");
}

export function solutionOfTask(step: Step, task: number): Part[] {
  const list = join(step.checks, "task-solutions.md");
  const entries = [...(existsSync(list) ? readText(list) : "").matchAll(ENTRY)].filter(
    ([, number]) => Number(number) === task,
  );
  const files = readFiles(step.solution);
  return entries.map(([, , file, texts, block]) => ({
    file,
    code:
      block?.replace(/\r?\n {2}/g, "\n") ?? excerpt(files[file], texts.slice(1, -1).split("` `")),
  }));
}

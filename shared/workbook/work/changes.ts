import { structuredPatch } from "diff";
import type { Files } from "../../checker/subject/folder.ts";

export interface Line {
  kind: "same" | "removed" | "added";
  /** In the file before, for a removed line. Otherwise in the file after. */
  number: number;
  /** In the file before. An added line has none. */
  numberBefore?: number;
  text: string;
}

export interface FileChange {
  name: string;
  kind: "changed" | "removed" | "added";
  /** Runs of changed lines, each with a few unchanged lines around it. */
  hunks: Line[][];
}

/** Files that differ in more lines than this are shown as replaced whole, which is far quicker. */
const MOST_EDITS = 2000;

/** The files that differ, by name. Line ends, and spaces at the end of a line or file, do not count. */
export function changesBetween(before: Files, after: Files): FileChange[] {
  const [old, now] = [before, after].map((files) => new Map(Object.entries(files)));
  return [...new Set([...old.keys(), ...now.keys()])].sort().flatMap((name) => {
    const kind = !old.has(name) ? "added" : !now.has(name) ? "removed" : "changed";
    const hunks = hunksOf(linesOf(old.get(name)), linesOf(now.get(name)));
    return kind === "changed" && hunks.length === 0 ? [] : { name, kind, hunks };
  });
}

function linesOf(text = ""): string[] {
  const trimmed = text.replace(/^\uFEFF/, "").trimEnd();
  return trimmed ? trimmed.split(/\r\n?|\n/).map((line) => line.trimEnd()) : [];
}

function hunksOf(before: string[], after: string[]): Line[][] {
  const [old, now] = [before, after].map((lines) => lines.map((line) => `${line}\n`).join(""));
  const patch = structuredPatch("", "", old, now, "", "", {
    context: 3,
    maxEditLength: MOST_EDITS,
  });
  const hunks = patch?.hunks ?? [
    {
      oldStart: 1,
      newStart: 1,
      lines: [...before.map((line) => `-${line}`), ...after.map((line) => `+${line}`)],
    },
  ];
  return hunks.map(({ oldStart, newStart, lines }) =>
    lines.map((line): Line => {
      const text = line.slice(1);
      if (line[0] === "+") return { kind: "added", number: newStart++, text };
      const numberBefore = oldStart++;
      if (line[0] === "-") return { kind: "removed", number: numberBefore, numberBefore, text };
      return { kind: "same", number: newStart++, numberBefore, text };
    }),
  );
}

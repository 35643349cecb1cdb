import { codeOf, type Files } from "../../checker/subject/folder.ts";

/** A `TODO` comment of a starter. */
export interface Task {
  number: number;
  file: string;
  text: string;
}

/** A comment that begins `TODO 1:`, and the comment lines under it up to the next `TODO`. */
const TODO = /(\/\/|#|--) TODO (\d+):(.*(?:\n[ \t]*\1(?! TODO \d).*)*)/g;

export function tasksIn(starter: Files): Task[] {
  const tasks = Object.entries(codeOf(starter)).flatMap(([file, code]) =>
    [...code.matchAll(TODO)].map(([, mark, number, comment]) => {
      const lines = comment.replace(new RegExp(`\\n[ \\t]*${mark} ?`, "g"), "\n");
      // A list or an indented example keeps its lines. Sentences are joined, to be wrapped anew.
      const text = lines.trim().replace(/(?<=^\S.*)\n(?=[^\s-])/gm, " ");
      return { number: Number(number), file, text };
    }),
  );
  return tasks.sort((a, b) => a.number - b.number);
}

/** A learner's code without the `TODO` comments that `starters` gave it. Their own comments stay. */
export const withoutTasks = (code: string, starters: Files[]): string =>
  linesBesideTasks(code, starters)
    .map(({ line }) => line)
    .join("");

/** The lines that `withoutTasks` keeps, each with its end and its number in `code`. */
export function linesBesideTasks(
  code: string,
  starters: Files[],
): { line: string; number: number }[] {
  const given = starters.flatMap((files) => Object.values(files)).join("\n");
  let before = "";
  return code.split(/(?<=\n)/).flatMap((line, index) => {
    const text = line.trim();
    const goesOn = before !== "" && /^(\/\/|#|--) ./.test(text);
    const isTask =
      /^(\/\/|#|--) TODO \d+:/.test(text) ||
      (goesOn && (!/[.:]$/.test(before) || given.includes(`${text}\n`)));
    before = isTask ? text : "";
    return isTask ? [] : { line, number: index + 1 };
  });
}

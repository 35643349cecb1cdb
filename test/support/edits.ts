import type { Files } from "../../shared/checker/subject/folder.ts";

/**
 * A program, written as changes to a solution. For each file: pairs of a text that stands there
 * once and what replaces it, or the whole text of a new file.
 */
export type Edits = Record<string, [find: string, replace: string][] | string>;

/** By the id of their mistake. `npm run prove` shows that it is the first one shown. */
export type WrongPrograms = Record<string, Edits[]>;

/** `const server = editsOf("server.ts")`, and then `server([find, replace], …)`. */
export const editsOf =
  (file: string) =>
  (...edits: [find: string, replace: string][]) => ({ [file]: edits });

export function editedFiles(before: Files, edits: Edits): Files {
  const files = { ...before };
  for (const [name, changes] of Object.entries(edits)) {
    if (typeof changes === "string") files[name] = changes;
    for (const [find, replace] of typeof changes === "string" ? [] : changes) {
      const parts = files[name].split(find);
      if (parts.length !== 2)
        throw new Error(`${name} has this ${parts.length - 1} times: ${find}`);
      files[name] = parts.join(replace);
    }
  }
  return files;
}

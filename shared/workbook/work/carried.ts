// What a step holds when it starts from the learner's own code of the step before.
import { readdirSync, readFileSync } from "node:fs";
import { join, posix } from "node:path";
import { decodeText } from "../../chat/text-file.ts";
import { codeOf, type Files, isLessonOrAnswers, listFiles } from "../../checker/subject/folder.ts";
import { SCRIPT } from "../../checker/subject/given.ts";
import type { Contents } from "./backups.ts";

export interface Carrying {
  /** The learner's folder of the step before, and the path of its server's file inside it. */
  from: string;
  entry: string;
  to: string;
  starterBefore: Files;
  starter: Files;
}

export interface Carried {
  contents: Contents;
  /** The files that the new step adds. */
  added: string[];
  /** The learner's files that had the name of an added one, and their new names. */
  renamed: [string, string][];
}

/** True if a step's lesson offers to go on from the step before. */
export function continuesProgram(number: number, starter: Files): boolean {
  return new RegExp(`npm\\s+run\\s+carry\\s+${number}\\b`).test(starter["README.md"]);
}

export function carried({ from, entry, to, starterBefore, starter }: Carrying): Carried {
  const settings = readdirSync(from, { withFileTypes: true })
    .filter((each) => each.isFile() && /^\.env\b/.test(each.name))
    .map(({ name }) => name);
  const names = [...listFiles(from), ...settings].filter((name) => !isLessonOrAnswers(name));
  const own: Contents = bytesOf(from, names);
  if (!own["server.ts"]) own["server.ts"] = `import ${JSON.stringify(`./${entry}`)};\n`;

  const added = Object.keys(codeOf(starter)).filter((name) => !(name in starterBefore));
  const renamed = names
    .filter((name) => added.some((each) => importedAs(each) === importedAs(name)))
    .map((name): [string, string] => [name, rename(own, name, starter)]);

  // Work that the learner has begun in an added file stays. So does a starter's file that they
  // have renamed or deleted, since an added file may import it.
  const begun = listFiles(to).filter((name) => added.includes(name));
  return { contents: { ...starter, ...bytesOf(to, begun), ...own }, added, renamed };
}

function bytesOf(folder: string, names: string[]): Contents {
  return Object.fromEntries(names.map((name) => [name, readFileSync(join(folder, name))]));
}

/** An import may leave out the extension or write another, and some systems ignore case. */
const importedAs = (name: string): string => name.replace(SCRIPT, "").toLowerCase();

/** Gives a file a name that is free, and mends the paths to it. Returns the new name. */
function rename(files: Contents, name: string, starter: Files): string {
  const prefixed = (path: string, prefix: string): string => path.replace(/(?=[^/]+$)/, prefix);
  const taken = Object.keys({ ...files, ...starter }).map(importedAs);
  let prefix = "my-";
  while (taken.includes(importedAs(prefixed(name, prefix)))) prefix += "my-";
  files[prefixed(name, prefix)] = files[name];
  delete files[name];

  for (const [file, contents] of Object.entries(files).filter(([file]) => SCRIPT.test(file))) {
    const code = typeof contents === "string" ? contents : decodeText(contents);
    const mended = code.replace(/(?<=["'`])[\w./-]+(?=["'`])/g, (path) => {
      // A bare word, such as "websocket", is a package or a text.
      const meant = path.includes(".") && importedAs(posix.join(posix.dirname(file), path));
      return meant === importedAs(name) ? prefixed(path, prefix) : path;
    });
    if (mended !== code) files[file] = mended;
  }
  return prefixed(name, prefix);
}

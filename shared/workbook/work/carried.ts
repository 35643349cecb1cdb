// What a step holds when it starts from the learner's own code of the step before.
import { readdirSync, readFileSync } from "node:fs";
import { join, posix } from "node:path";
import { buildSync } from "esbuild";
import { decodeText, isDecodable } from "../../chat/decode-text.js";
import { readText } from "../../chat/text-file.ts";
import {
  codeOf,
  type Files,
  isLessonOrAnswers,
  isTest,
  listFiles,
} from "../../checker/subject/folder.ts";
import { SCRIPT } from "../../checker/subject/given.ts";
import type { Contents } from "./backups.ts";
import { withoutTasks } from "./tasks.ts";

export interface Carrying {
  /** The learner's folder of the step before, and the path of its server's file inside it. */
  from: string;
  entry: string;
  to: string;
  /** The starters of all the earlier steps, in order. */
  earlier: Files[];
  starter: Files;
}

export interface Carried {
  contents: Contents;
  /** The files that the new step adds. */
  added: string[];
  /** The learner's files that had the name of an added one, and their new names. */
  renamed: [string, string][];
  /** What an added file imports in the starter, and the learner's code does not have. */
  lacking: string[];
}

/** True if a step's lesson offers to go on from the step before. */
export function continuesProgram(number: number, starter: Files): boolean {
  return new RegExp(`npm\\s+run\\s+carry\\s+${number}\\b`).test(starter["README.md"]);
}

export function carried({ from, entry, to, earlier, starter }: Carrying): Carried {
  const settings = readdirSync(from, { withFileTypes: true })
    .filter((each) => each.isFile() && /^\.env\b/.test(each.name))
    .map(({ name }) => name);
  const before = earlier.at(-1) ?? {};
  const names = [...listFiles(from), ...settings].filter(
    (name) =>
      !isLessonOrAnswers(name) && !(isTest(name) && readText(join(from, name)) === before[name]),
  );
  const own: Contents = bytesOf(from, names);
  for (const name of names.filter((each) => SCRIPT.test(each))) {
    // As Latin-1, every other byte stays what it was.
    own[name] = Buffer.from(
      withoutTasks(Buffer.from(own[name]).toString("latin1"), earlier),
      "latin1",
    );
  }
  if (!own["server.ts"]) own["server.ts"] = `import ${JSON.stringify(`./${entry}`)};\n`;

  // Someone who has written no tests of their own gets the new step's.
  const added = Object.keys(codeOf(starter)).filter((name) =>
    isTest(name) ? !names.includes(name) : !before[name],
  );
  const renamed = names
    .filter((name) => added.some((each) => importedAs(each) === importedAs(name)))
    .map((name): [string, string] => [name, rename(own, name, starter)]);

  const lacking: string[] = [];
  // The starter's copy of a file that the learner has renamed or deleted would only mislead.
  const fresh = Object.entries(starter)
    .filter(([name]) => added.includes(name) || isLessonOrAnswers(name))
    .map(([name, text]) => [
      name,
      SCRIPT.test(name) ? fitImports(text, from, added, lacking) : text,
    ]);
  const begun = listFiles(to).filter(
    (name) => added.includes(name) && readText(join(to, name)) !== starter[name],
  );
  const contents = { ...Object.fromEntries(fresh), ...bytesOf(to, begun), ...own };
  return { contents, added, renamed, lacking };
}

/** Leaves in an added file only those imports that the learner's own files in `from` can serve. */
function fitImports(code: string, from: string, added: string[], lacking: string[]): string {
  return code.replace(/^import \{([^}]+)\} from "\.\/(.+)";$/gm, (line, list: string, file) => {
    if (added.includes(file)) return line;
    const [wanted, offered] = [list.match(/\w+/g) ?? [], exportsOf(join(from, file))];
    const kept = wanted.filter((name) => offered.includes(name));
    const lost = wanted.filter((name) => !offered.includes(name)).join(", ");
    if (!lost) return line;
    lacking.push(`${lost} from ${file}`);
    const note = `// The lesson also uses ${lost} from ${file}. Import what does that job in your code.`;
    return kept.length > 0 ? `import { ${kept.join(", ")} } from "./${file}";\n${note}` : note;
  });
}

/** A file that is missing, or does not compile, has none. */
function exportsOf(file: string): string[] {
  try {
    const how = { bundle: true, packages: "external", format: "esm", logLevel: "silent" } as const;
    const { metafile } = buildSync({ ...how, entryPoints: [file], write: false, metafile: true });
    return Object.values(metafile.outputs).flatMap(({ exports }) => exports);
  } catch {
    return [];
  }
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
    const bytes = Buffer.from(contents);
    const isText = isDecodable(bytes);
    const code = isText ? decodeText(bytes) : bytes.toString("latin1");
    const mended = code.replace(/(?<=["'`])[\w./-]+(?=["'`])/g, (path) => {
      // A bare word, such as "websocket", is a package or a text.
      const meant = path.includes(".") && importedAs(posix.join(posix.dirname(file), path));
      return meant === importedAs(name) ? prefixed(path, prefix) : path;
    });
    if (mended !== code) files[file] = isText ? mended : Buffer.from(mended, "latin1");
  }
  return prefixed(name, prefix);
}

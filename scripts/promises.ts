// What other people's programs, databases and folders rely on, a line for each.
import { createHash } from "node:crypto";
import { join } from "node:path";
import { STEP_14_MIGRATIONS } from "../shared/chat/service/postgres-parts.ts";
import { readText } from "../shared/chat/text-file.ts";
import { explanationsOf } from "../shared/checker/mistakes/explanations.ts";
import { ROOT } from "../shared/checker/paths.ts";
import { allSteps } from "../shared/checker/steps.ts";
import { codeOf, type Files, readFiles } from "../shared/checker/subject/folder.ts";
import { casesOf } from "../shared/workbook/cases/load.ts";

export const PROMISES_FILE = join(ROOT, "test", "workbook", "fixtures", "promises.txt");

const DECLARED = /^export (?:async )?(?:function|class|const|let|interface|type) (\w+)/gm;
const LISTED = /^export (?:type )?\{([^}]*)\}/gm;
const IMPORTED = /^(?:import|export) ([^;"]+) from "(?:\.\.\/)+shared\/chat\/([^"]+)"/gm;

/** The names are read from the text, since types have none at run time and pages need a browser. */
function exportsIn(code: string): string[] {
  const declared = [...code.matchAll(DECLARED)].map(([, name]) => name);
  const listed = [...code.matchAll(LISTED)].flatMap(
    ([, list]) => list.match(/\w+(?=\s*(,|$))/g) ?? [],
  );
  return [...declared, ...listed];
}

/** Each as `FILE NAME`. The name is `*` where the whole of a file of `shared/chat` is taken. */
function importsIn(code: string): string[] {
  return [...code.matchAll(IMPORTED)].flatMap(([, clause, file]) =>
    (clause.replace(/\bas\s+\w+/g, "").match(/\w+|\*/g) ?? []).map((name) => `${file} ${name}`),
  );
}

/** The exports of `chat` that were promised before, and those that one of `programs` imports. */
export function exportsPromised(chat: Files, programs: string[], made: string[]): string[] {
  const imported = new Set(programs.flatMap(importsIn));
  return Object.entries(chat).flatMap(([file, code]) =>
    exportsIn(code).flatMap((name) => {
      const line = `export ${file} ${name}`;
      const isImported = imported.has(`${file} ${name}`) || imported.has(`${file} *`);
      return isImported || made.includes(line) ? [line] : [];
    }),
  );
}

/** Every promise that holds now, with those that are not listed yet. */
export async function promisesKept(): Promise<string[]> {
  const programs = allSteps()
    .flatMap(({ folder, solution }) => [folder, solution])
    .flatMap((folder) => Object.values(codeOf(readFiles(folder))));
  const lines = exportsPromised(readFiles(join(ROOT, "shared", "chat")), programs, promisesMade());
  for (const name of ["any-step", ...allSteps().map((step) => step.name)]) {
    const { mistakes } = await explanationsOf(name);
    for (const id of Object.keys(mistakes)) lines.push(`mistake ${name} ${id}`);
  }
  for (const step of allSteps()) {
    const cases = Object.values(await casesOf(step)).flatMap((question) => question.cases);
    for (const { id, choices } of cases) {
      lines.push(...choices.map((choice) => `choice ${step.name} ${id} ${choice.id}`));
    }
  }
  for (const [i, statements] of STEP_14_MIGRATIONS.entries()) {
    const sql = statements.join(";").replace(/\s+/g, " ");
    lines.push(`migration ${i + 1} ${createHash("sha256").update(sql).digest("hex").slice(0, 16)}`);
  }
  return lines;
}

export const promisesMade = (): string[] => readText(PROMISES_FILE).split("\n").filter(Boolean);

// What other people's programs and databases rely on, a line for each.
import { createHash } from "node:crypto";
import { join } from "node:path";
import { STEP_14_MIGRATIONS } from "../shared/chat/service/postgres-parts.ts";
import { readText } from "../shared/chat/text-file.ts";
import { catalogueOf } from "../shared/checker/mistakes/explanations.ts";
import { ROOT } from "../shared/checker/paths.ts";
import { allSteps } from "../shared/checker/steps.ts";
import { readFiles } from "../shared/checker/subject/folder.ts";

export const PROMISES_FILE = join(ROOT, "test", "workbook", "fixtures", "promises.txt");

const DECLARED = /^export (?:async )?(?:function|class|const|let|interface|type) (\w+)/gm;
const LISTED = /^export (?:type )?\{([^}]*)\}/gm;

/** The names are read from the text, since types have none at run time and pages need a browser. */
function exportsIn(code: string): string[] {
  const declared = [...code.matchAll(DECLARED)].map(([, name]) => name);
  const listed = [...code.matchAll(LISTED)].flatMap(
    ([, list]) => list.match(/\w+(?=\s*(,|$))/g) ?? [],
  );
  return [...declared, ...listed];
}

export async function promisesKept(): Promise<string[]> {
  const lines = Object.entries(readFiles(join(ROOT, "shared", "chat"))).flatMap(([file, code]) =>
    exportsIn(code).map((name) => `export ${file} ${name}`),
  );
  for (const name of ["any-step", ...allSteps().map((step) => step.name)]) {
    for (const { id } of (await catalogueOf(name)).mistakes) lines.push(`mistake ${name} ${id}`);
  }
  for (const [i, statements] of STEP_14_MIGRATIONS.entries()) {
    const sql = statements.join(";").replace(/\s+/g, " ");
    lines.push(`migration ${i + 1} ${createHash("sha256").update(sql).digest("hex").slice(0, 16)}`);
  }
  return lines;
}

export const promisesMade = (): string[] => readText(PROMISES_FILE).split("\n").filter(Boolean);

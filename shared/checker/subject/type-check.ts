import { join, resolve } from "node:path";
import type { API, Program } from "typescript/async";
import { ROOT } from "../paths.ts";
import { isTest } from "./folder.ts";
import { showPlace } from "./places.ts";
import { codeIn } from "./program-files.ts";

export interface Objection {
  /** TypeScript's words, with the line. */
  text: string;
  file: string;
  line: number;
  /** Code that lacks a guard often runs as it was meant to. An annotation never changes a run. */
  asksFor: (typeof LIKELIEST_FIRST)[number];
}

const LIKELIEST_FIRST = ["mending", "guard", "annotation"] as const;

function askedBy(code: number): Objection["asksFor"] {
  // "Implicitly has an 'any' type", and its like.
  if (code >= 7000 && code < 8000) return "annotation";
  // "Is of type 'unknown'", and "is possibly 'undefined'".
  return [2531, 2532, 18046, 18047, 18048].includes(code) ? "guard" : "mending";
}

export class TypeChecker {
  #compiler?: API;
  #previous?: Program;

  /** Its objections to the program in a folder, the likeliest slips first. */
  async objectionsIn(folder: string): Promise<Objection[]> {
    const files = codeIn(folder)
      .filter((name) => name.endsWith(".ts") && !isTest(name))
      .map((name) => join(folder, name));
    const { API } = await import("typescript/async");
    this.#compiler ??= new API({ cwd: ROOT });
    const compiler = this.#compiler;
    const { options } = await compiler.parseConfigFile(join(ROOT, "tsconfig.json"));
    const globals = join(ROOT, "shared", "chat", "type-additions.ts");
    const program = await compiler.createProgram([...files, globals], options);
    const diagnostics = await program.getSemanticDiagnostics(files);
    // While one program lives, the next reuses its parsed libraries: a tenth of the time.
    await this.#previous?.dispose();
    this.#previous = program;
    const objections = diagnostics.map(
      ({ text, code, fileName = "", startPosition, sourceLines }) => {
        const line = (startPosition?.line ?? 0) + 1;
        const place = showPlace({ file: fileName, line, text: sourceLines?.[0]?.text ?? "" });
        return { text: `${text}\n${place}`, file: resolve(fileName), line, asksFor: askedBy(code) };
      },
    );
    return LIKELIEST_FIRST.flatMap((kind) => objections.filter(({ asksFor }) => asksFor === kind));
  }

  async close(): Promise<void> {
    await this.#compiler?.close();
  }
}

export function showObjections(objections: Objection[], most: number): string {
  const shown = objections.slice(0, most).map(({ text }) => text);
  const more = objections.length > most ? [`And ${objections.length - most} more.`] : [];
  return [...shown, ...more].join("\n\n");
}

import { join } from "node:path";
import type { API, Program } from "typescript/async";
import { ROOT } from "../paths.ts";
import { showPlace } from "./places.ts";
import { codeIn } from "./program-files.ts";

export interface Objection {
  /** TypeScript's words, with the line. */
  text: string;
  /** It asks only for an annotation or a guard. Such code often runs as it was meant to. */
  isFormal: boolean;
}

/** "Implicitly has an 'any' type", "is of type 'unknown'", "is possibly 'undefined'" and their like. */
const isFormal = (code: number): boolean =>
  (code >= 7000 && code < 8000) || [2531, 2532, 18046, 18047, 18048].includes(code);

export class TypeChecker {
  #compiler?: API;
  #previous?: Program;

  /** Its objections to the TypeScript files in a folder, the likeliest slips first. */
  async objectionsIn(folder: string): Promise<Objection[]> {
    const files = codeIn(folder)
      .filter((name) => name.endsWith(".ts"))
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
        return { text: `${text}\n${place}`, isFormal: isFormal(code) };
      },
    );
    return objections.sort((a, b) => Number(a.isFormal) - Number(b.isFormal));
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

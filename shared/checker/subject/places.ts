import { SourceMap } from "node:module";
import { basename, join, resolve } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import type { Message } from "esbuild";
import { isInside, ROOT, showPath } from "../paths.ts";

const NOT_THEIRS = [join(ROOT, "shared"), join(ROOT, "test", "steps")];

/** A line of the learner's own code. */
export interface Place {
  file: string;
  line: number;
  text: string;
}

export function showPlace({ file, line, text }: Place): string {
  return `${showPath(file)}, line ${line}:\n${text.trim().slice(0, 200)}`;
}

/** esbuild's first complaint about a program in `folder`, with its line. */
export function showBuildError([{ text, location }]: Message[], folder: string): string {
  if (!location) return text;
  const file = resolve(folder, location.file);
  return `${text}\n${showPlace({ file, line: location.line, text: location.lineText })}`;
}

/** Leads from the lines of a bundle, as stack traces give them, back to the learner's files. */
export class Places {
  #map?: SourceMap;

  constructor(
    /** Matches the bundle's name in a stack trace. It has no groups. */
    private readonly name: RegExp,
    private readonly sourceMap: string,
    private readonly folder: string,
  ) {}

  /** The innermost line of a stack trace that the learner wrote. */
  inStack(stack: string): Place | undefined {
    return [...stack.matchAll(this.#frames())]
      .map(([, line, column]) => this.#find(Number(line), Number(column)))
      .find((place) => place && !NOT_THEIRS.some((folder) => isInside(folder, place.file)));
  }

  /** The text with each bundle position replaced by the learner's own. */
  translate(text: string): string {
    return text.replace(this.#frames(), (frame, line, column) => {
      const place = this.#find(Number(line), Number(column));
      return place ? `${showPath(place.file)}:${place.line}` : basename(frame);
    });
  }

  #frames(): RegExp {
    return new RegExp(`${this.name.source}:(\\d+):(\\d+)`, "g");
  }

  #find(line: number, column: number): Place | undefined {
    this.#map ??= new SourceMap(JSON.parse(this.sourceMap));
    const entry = this.#map.findEntry(line - 1, column - 1);
    if (!("originalSource" in entry) || entry.generatedLine !== line - 1) return undefined;
    const address = new URL(entry.originalSource, pathToFileURL(join(this.folder, "bundle")));
    if (address.protocol !== "file:") return undefined;
    const { sources, sourcesContent } = this.#map.payload;
    const lines = sourcesContent[sources.indexOf(entry.originalSource)]?.split("\n") ?? [];
    const text = lines[entry.originalLine] ?? "";
    return { file: fileURLToPath(address), line: entry.originalLine + 1, text };
  }
}

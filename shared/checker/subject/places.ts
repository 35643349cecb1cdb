import { SourceMap } from "node:module";
import { basename, join, relative, resolve } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import type { Message } from "esbuild";
import { showComplaint, showLine } from "../../chat/build-error.ts";
import { isGivenInExport, isInside, ROOT, showPath } from "../paths.ts";

/** The workbook's files that run beside a learner's, by their path from its root. */
const OURS = /^(shared|test[\\/]steps[\\/][^\\/]+[\\/]scenarios)[\\/]/;
/** A package, or a copy of a library among the learner's files. */
const LIBRARY = /[\\/](node_modules[\\/]|(jquery[\d.-]*|socket\.io|axios)\.js$)|\.min\.js$/;

const isTheirs = (file: string): boolean =>
  !LIBRARY.test(file) && !OURS.test(relative(ROOT, file)) && !isGivenInExport(file);

const isSolution = (file: string): boolean => isInside(join(ROOT, "solutions"), file);

/** A line of the learner's own code. */
export interface Place {
  file: string;
  line: number;
  text: string;
}

export function showPlace({ file, line, text }: Place): string {
  return showLine(showPath(file), line, text);
}

/** An error's message, with the learner's line where there is one. */
export function showThrown(message: string, place?: Place): string {
  return `${message.slice(0, 300)}${place ? `\n${showPlace(place)}` : ""}`;
}

/** esbuild's first complaint about a program in `folder`, with its line. */
export function showBuildError(errors: Message[], folder: string): string {
  return showComplaint(errors, (file) => showPath(resolve(folder, file)));
}

/** A text that code was made of. `name` is its address, or its path from the bundle. */
export interface Source {
  name: string;
  text: string;
}

/** The file that has a source, and the number of lines above it there. */
export type Locate = (source: Source) => { file: string; above: number } | undefined;

/** For a bundle that was made in `folder`. */
export const besideBundle =
  (folder: string): Locate =>
  ({ name }) => {
    const address = new URL(name, pathToFileURL(join(folder, "bundle")));
    return address.protocol === "file:" ? { file: fileURLToPath(address), above: 0 } : undefined;
  };

/** Leads from the lines of a script, as stack traces give them, back to the learner's files. */
export class Places {
  #map?: SourceMap;
  #sourceList?: Source[];
  #isOfSolutions?: boolean;
  readonly #locate: Locate;

  constructor(
    /** Matches the script's name in a stack trace. It has no groups. */
    private readonly name: RegExp,
    /** A bundle's source map, or the source of a script that runs as it was written. */
    private readonly origin: string | Source,
    /** The folder that the bundle was made in, or another way to find its sources. */
    where: string | Locate,
  ) {
    this.#locate = typeof where === "string" ? besideBundle(where) : where;
  }

  /** The innermost line of a stack trace that the learner wrote. */
  inStack(stack: string): Place | undefined {
    return this.framesIn(stack)[0]?.place;
  }

  /** The learner's lines in a stack trace, each with how far into its text it is named. */
  framesIn(stack: string): { place: Place; index: number }[] {
    return [...stack.matchAll(this.#frames())].flatMap(({ 1: line, 2: column, index }) => {
      const place = this.#find(Number(line), Number(column ?? 1));
      return place && this.#isTheirs(place.file) ? { place, index } : [];
    });
  }

  /** The learner's lines that match, but for those that are only a comment. */
  linesWith(matches: (line: string) => boolean): Place[] {
    return this.#sources().flatMap((source) => {
      if (LIBRARY.test(source.name)) return [];
      return source.text.split("\n").flatMap((text, i) => {
        const place = matches(text) && !/^\s*(\/\/|\/?\*)/.test(text) && this.#placeIn(source, i);
        return place && this.#isTheirs(place.file) ? place : [];
      });
    });
  }

  /** The learner's files that the script was made of. */
  files(): string[] {
    const files = this.#sources().flatMap((source) => this.#locate(source)?.file ?? []);
    return files.filter((file) => this.#isTheirs(file));
  }

  /** The text with each bundle position replaced by the learner's own. */
  translate(text: string): string {
    return text.replace(this.#frames(), (frame, line, column = 1) => {
      const place = this.#find(Number(line), Number(column));
      return place ? `${showPath(place.file)}:${place.line}` : basename(frame);
    });
  }

  /** Part two's steps import earlier solutions. Those count only in a program made of solutions. */
  #isTheirs(file: string): boolean {
    if (!isSolution(file)) return isTheirs(file);
    this.#isOfSolutions ??= this.#sources()
      .flatMap((source) => this.#locate(source)?.file ?? [])
      .filter(isTheirs)
      .every(isSolution);
    return this.#isOfSolutions;
  }

  /** A syntax error has a line and no column. */
  #frames(): RegExp {
    return new RegExp(`${this.name.source}:(\\d+)(?::(\\d+))?`, "g");
  }

  #mapOf(text: string): SourceMap {
    this.#map ??= new SourceMap(JSON.parse(text));
    return this.#map;
  }

  #sources(): Source[] {
    if (typeof this.origin !== "string") return [this.origin];
    if (!this.#sourceList) {
      const { sources, sourcesContent = [] } = this.#mapOf(this.origin).payload;
      this.#sourceList = sources.map((name, i) => ({ name, text: sourcesContent[i] ?? "" }));
    }
    return this.#sourceList;
  }

  #find(line: number, column: number): Place | undefined {
    if (typeof this.origin !== "string") return this.#placeIn(this.origin, line - 1);
    const entry = this.#mapOf(this.origin).findEntry(line - 1, column - 1);
    if (!("originalSource" in entry) || entry.generatedLine !== line - 1) return undefined;
    const source = this.#sources().find(({ name }) => name === entry.originalSource);
    return source && this.#placeIn(source, entry.originalLine);
  }

  #placeIn(source: Source, index: number): Place | undefined {
    const [found, text] = [this.#locate(source), source.text.split("\n")[index]];
    if (!found || text === undefined) return undefined;
    return { file: found.file, line: found.above + index + 1, text };
  }
}

/** The innermost line of the learner's in a stack trace that runs through several scripts. */
export function innermost(scripts: Places[], stack: string): Place | undefined {
  const frames = scripts.flatMap((places) => places.framesIn(stack));
  return frames.sort((a, b) => a.index - b.index)[0]?.place;
}

/** The line that these all are, if they are one. */
export function onlyOne(places: (Place | undefined)[]): Place | undefined {
  const [first] = places;
  const isSame = places.every((each) => each?.file === first?.file && each?.line === first?.line);
  return isSame ? first : undefined;
}

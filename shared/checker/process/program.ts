export interface Program {
  entry: string;
  /** One module that imports only Node, packages by their full address, and `./chat.mjs`. */
  code: string;
  /** It is CommonJS if all its files are. */
  format: "cjs" | "esm";
  usesChat: boolean;
  /** Each import of a package, with the file of its own that has it. */
  imports: { name: string; file: string }[];
  sourceMap: string;
  /** The entry file of each package that it imports, by the package's name. */
  packages: Record<string, string>;
  /** Its own files. File N learns where it is from `__workbook.files.fN`, when it runs. */
  files: string[];
  /** The files of `shared/` that it has bundled. */
  given: string[];
}

export interface CompileOptions {
  /** Gives this code the checker's clock, and a place in a scratch copy. Packages get neither. */
  checked?: boolean;
  /** Leaves the workbook's `shared/chat/server.ts` to be loaded once, as `./chat.mjs`. */
  sharedChat?: boolean;
  /** The folder in which an import of `#learner/STEP/FILE` finds its FILE. */
  learner?: string;
  /** A file whose exported functions report each call from another file. */
  spyOn?: { file: string; names: string[] };
}

/** What is learned of a program while it is bundled. */
export type Found = Omit<Program, "code" | "sourceMap">;

// A program that is checked works on a copy of its files, so that it changes nothing of the
// learner's, and no check finds what another wrote. The copy of `/home/ana/chat` lies at
// `SCRATCH/home/ana/chat`, so a path such as `../frontend` stays inside SCRATCH too.
// A path that is written out in full leads there once the program changes what it names.

import fs from "node:fs";
import Module from "node:module";
import { dirname, isAbsolute, join, relative, resolve, sep } from "node:path";
import { fileURLToPath } from "node:url";
import { COPIED_AT_ONCE } from "../limits.ts";
import { isInside } from "../paths.ts";

const { copyFileSync, existsSync, mkdirSync, readdirSync, statSync } = fs;

type Use = "read" | "list" | "change";

export class ScratchCopy {
  /** What was copied, or found not to exist. A file that the program deletes must stay deleted. */
  #known = new Set<string>();
  /** The originals that the program has asked to change. */
  #changed = new Set<string>();

  constructor(
    readonly folder: string,
    /** The workbook's own temporary folders, which are written in place. */
    private readonly temporary: string[] = [],
  ) {}

  /** On Windows, `C:\chat` becomes `SCRATCH\C\chat`, and `\\host\chat` `SCRATCH\UNC\host\chat`. */
  placeOf(original: string): string {
    return join(this.folder, original.replace(/^(\w):/, "$1").replace(/^\\\\/, "UNC\\"));
  }

  /** The other way. A path outside the copy is its own original. */
  originalOf(path: string): string {
    if (!isInside(this.folder, path)) return path;
    const way = relative(this.folder, path);
    return sep === "/" ? `/${way}` : way.replace(/^(\w)(\\|$)/, "$1:\\").replace(/^UNC\\/, "\\\\");
  }

  /** Where a path leads. A package may write a file beside itself, and then import it. */
  lead(path: string, use: Use): string {
    const staysInPlace = /node_modules/.test(path) || this.temporary.some((f) => isInside(f, path));
    if (use === "change" && !staysInPlace) this.#changed.add(path);
    const hasChanges = use === "list" && [...this.#changed].some((each) => dirname(each) === path);
    const place = hasChanges || this.#changed.has(path) ? this.placeOf(path) : path;
    this.bring(place, use === "list");
    return place;
  }

  /** Copies a folder's small files, the nearest first. */
  fill(root: string): void {
    const paths = [this.placeOf(root)];
    let bytes = 0;
    for (let i = 0; i < Math.min(paths.length, COPIED_AT_ONCE.entries); i++) {
      const stats = attempt(() => statSync(this.originalOf(paths[i])));
      if (stats?.isFile() && bytes + stats.size > COPIED_AT_ONCE.bytes) continue;
      this.bring(paths[i]);
      if (stats?.isFile()) bytes += stats.size;
      else paths.push(...this.#inside(paths[i]).filter((p) => !/node_modules$|\.git$/.test(p)));
    }
  }

  /** Makes sure that `path` is in the copy, if its original exists. A folder comes empty. */
  bring(path: string, withContents = false): void {
    if (!isInside(this.folder, path)) return;
    if (!this.#known.has(path)) {
      this.#known.add(path);
      this.bring(dirname(path));
      const original = this.originalOf(path);
      attempt(() => {
        const stats = statSync(original);
        if (stats.isDirectory()) mkdirSync(path, { recursive: true });
        else if (stats.isFile() && !existsSync(path)) copyFileSync(original, path);
      });
    }
    if (withContents) for (const inner of this.#inside(path)) this.bring(inner);
  }

  #inside(path: string): string[] {
    return (attempt(() => readdirSync(this.originalOf(path))) ?? []).map((name) =>
      join(path, name),
    );
  }
}

/** What cannot be read is left out of the copy. */
function attempt<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}

/** From now on, a file comes into the current copy at the moment that the program asks for it. */
export function copyOnDemand(current: () => ScratchCopy | undefined): void {
  const takesPath =
    /^(access|appendFile|copyFile|cp|exists|l?stat|mkdir|open(dir)?|read(File|dir)|realpath|rename|rm(dir)?|truncate|unlink|watch|writeFile)(Sync)?$/;
  for (const owner of [fs, fs.promises]) {
    for (const name of Object.keys(owner).filter((each) => takesPath.test(each))) {
      const apply: ProxyHandler<() => unknown>["apply"] = (original, self, args) => {
        for (const [i, use] of usesOf(name, args[1]).entries()) {
          const path = pathOf(args[i]);
          const place = path && current()?.lead(path, use);
          if (place && place !== path) args[i] = place;
        }
        return Reflect.apply(original, self, args);
      };
      Reflect.set(owner, name, new Proxy(Reflect.get(owner, name), { apply }));
    }
  }

  // Packages are not copied, so they are looked for beside the original.
  const { createRequire } = Module;
  Module.createRequire = (from) => {
    const path = pathOf(String(from).startsWith("file:") ? new URL(from) : from);
    const original = path && current()?.originalOf(path);
    if (!original || original === path) return createRequire(from);
    return new Proxy(createRequire(original), {
      apply(require, _self, [id]) {
        if (!id.startsWith(".") && !isAbsolute(id)) return require(id);
        current()?.bring(dirname(resolve(path, "..", id)), true);
        return createRequire(from)(id);
      },
    });
  };
  Module.syncBuiltinESMExports();
}

/** What a function of `node:fs` does with each path that it takes. */
function usesOf(name: string, flags: unknown): Use[] {
  if (/^(read|open)dir/.test(name)) return ["list"];
  if (/^rename/.test(name)) return ["change", "change"];
  if (/^(copyFile|cp)/.test(name)) return ["read", "change"];
  const { O_WRONLY, O_RDWR } = fs.constants;
  const writes =
    typeof flags === "string" ? /[wa+]/.test(flags) : Number(flags) & (O_WRONLY | O_RDWR);
  const changes = /^open/.test(name)
    ? writes
    : /^(append|mkdir|rm|truncate|unlink|write)/.test(name);
  return [changes ? "change" : "read"];
}

function pathOf(given: unknown): string | undefined {
  if (given instanceof URL) return attempt(() => fileURLToPath(given));
  return typeof given === "string" ? resolve(given) : undefined;
}

import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { readText } from "../../chat/text-file.ts";

interface Manifest {
  /** The folder that it is in. */
  folder?: string;
  version?: string;
  type?: string;
  main?: string;
  scripts?: Record<string, string>;
  dependencies?: Record<string, string>;
  devDependencies?: Record<string, string>;
  optionalDependencies?: Record<string, string>;
  peerDependencies?: Record<string, string>;
}

/** The `package.json` that governs a file. One that is missing or damaged says nothing. */
export function nearestManifest(path: string): Manifest {
  const folder = dirname(path);
  if (folder === path) return {};
  if (!existsSync(join(folder, "package.json"))) return nearestManifest(folder);
  try {
    return { ...JSON.parse(readText(join(folder, "package.json"))), folder };
  } catch {
    return {};
  }
}

/** The path of each `package.json` above a file, the nearest first. */
export function manifestsAbove(path: string): string[] {
  const folder = dirname(path);
  if (folder === path) return [];
  return [join(folder, "package.json")].filter(existsSync).concat(manifestsAbove(folder));
}

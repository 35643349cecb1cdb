// A program may borrow a package from the workbook here. After a fresh install it cannot.
import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { readText } from "../../chat/text-file.ts";
import type { Finding } from "../finding.ts";
import { PACKAGES, ROOT, showPath } from "../paths.ts";
import type { Program } from "../process/program.ts";
import { manifestsAbove, nearestManifest } from "../subject/manifest.ts";
import { packageOf } from "../subject/missing-files.ts";
import type { CheckResult } from "../verdict.ts";

/** What these package.json files list, and all that is installed with that. */
function installedBy(manifests: string[]): Set<string> {
  const [names, files] = [new Set<string>(), new Set(manifests)];
  for (const file of files) {
    const { dependencies, optionalDependencies, peerDependencies, devDependencies } =
      nearestManifest(file);
    const forWork = manifests.includes(file) && devDependencies;
    const listed = { ...dependencies, ...optionalDependencies, ...peerDependencies, ...forWork };
    for (const name of Object.keys(listed)) {
      names.add(name);
      const folders = [...(createRequire(file).resolve.paths(name) ?? []), PACKAGES];
      const own = folders.map((each) => join(each, name, "package.json")).find(existsSync);
      if (own) files.add(own);
    }
  }
  return names;
}

/** The packages that a program imports and a fresh install would lack. It needs a package.json. */
export function unlistedPackages({ imports }: Program): Finding | undefined {
  const lacking = imports
    .toSorted((a, b) => (a.file + a.name < b.file + b.name ? -1 : 1))
    .flatMap(({ name: imported, file }) => {
      const manifests = manifestsAbove(file).filter((each) => dirname(each) !== ROOT);
      const name = packageOf(imported) ?? "";
      const { folder, dependencies = {} } = nearestManifest(file);
      if (!folder || folder === ROOT || name in Object(dependencies)) return [];
      return installedBy(manifests).has(name) ? [] : { name, imported, file, folder };
    });
  if (lacking.length === 0) return undefined;
  const [{ imported, file, folder }] = lacking;
  const names = [
    ...new Set(lacking.filter((each) => each.folder === folder).map(({ name }) => name)),
  ].sort();
  const list = new Intl.ListFormat("en-GB").format(names.map((name) => `"${name}"`));
  const lines = readText(file).split("\n");
  const index = lines.findIndex(
    (text) =>
      /^(?!\s*\/\/).*\b(?:from|import|require)[\s(]*["']([^"']+)/.exec(text)?.[1] === imported,
  );
  return {
    mistake: "package-not-listed",
    got: `The server imports ${list}, which its package.json does not list. Run this in ${showPath(folder)}:\nnpm install --ignore-scripts ${names.join(" ")}`,
    at: index < 0 ? undefined : { file, line: index + 1, text: lines[index] },
  };
}

/** What a finding on a server's start comes to. A server that borrows a package still works here. */
export function resultOfStart(
  finding: Finding,
): Pick<CheckResult, "status" | "problem" | "finding"> {
  if (finding.mistake !== "package-not-listed") return { status: "failed", finding };
  return { status: "advice", problem: "a package would be missing after a new install", finding };
}

import { dirname } from "node:path";
import type { BuildFailure } from "esbuild";
import { Cannot } from "../cannot.ts";
import { Failure } from "../finding.ts";
import { showPath } from "../paths.ts";
import { nearestManifest } from "./manifest.ts";
import { cureForImport, missingPackage } from "./missing-files.ts";
import { showBuildError } from "./places.ts";
import type { Subject } from "./subject.ts";

/** What to throw for a program that esbuild could not bundle. */
export function explainBuildFailure(failure: BuildFailure, subject: Subject): Error {
  const { errors } = failure;
  if (!errors) return failure;
  const { missing, from } = errors[0].detail ?? {};
  const got = showBuildError(errors, subject.folder);
  if (!missing) return new Failure({ mistake: "does-not-compile", got });

  const [name, { entry }] = [missingPackage(missing, from), subject.servers[0]];
  const manifest = nearestManifest(entry);
  const declared = Object.keys({ ...manifest.dependencies, ...manifest.devDependencies });
  // A program that came without its package.json may well have had this package.
  if (subject.kind === "path" && name && (declared.length === 0 || declared.includes(name))) {
    const command = declared.length > 0 ? "npm install" : `npm install ${name}`;
    const where = showPath(manifest.folder ?? dirname(entry));
    return new Cannot(`The package "${name}" is not installed. Run ${command} in ${where}.`);
  }
  const cure = cureForImport(missing, from);
  return new Failure({ mistake: "crashes-on-start", got: cure ? `${got}\n${cure}` : got });
}

import type { BuildFailure, Message } from "esbuild";
import { Failure } from "../finding.ts";
import { cureForImport, missingPackage } from "./missing-files.ts";
import { declaresAny, isDeclared, type Need, notInstalled } from "./packages.ts";
import { showBuildError } from "./places.ts";
import type { Subject } from "./subject.ts";

/** The packages that a reviewer would have to install, before this program could be judged. */
function packagesToInstall({ errors = [] }: BuildFailure, subject: Subject): Need[] {
  if (subject.kind !== "path") return [];
  return errors.flatMap(({ detail }) => {
    const name = detail?.missing && missingPackage(detail.missing, detail.from);
    if (!name) return [];
    const need = { name, from: detail.from };
    // A program that came without its package.json may well have had this package.
    return subject.isOwnShape || isDeclared(need) || !declaresAny(need.from) ? [need] : [];
  });
}

/** What to throw for a program that esbuild could not bundle. `others` are its other servers'. */
export function explainBuildFailure(
  failure: BuildFailure,
  subject: Subject,
  others: BuildFailure[] = [],
): Error {
  const { errors } = failure;
  if (!errors) return failure;
  if (packagesToInstall(failure, subject).length > 0) {
    return notInstalled([failure, ...others].flatMap((each) => packagesToInstall(each, subject)));
  }
  const mistake = errors[0].detail?.missing ? "crashes-on-start" : "does-not-compile";
  return new Failure({ mistake, got: describeBuildErrors(errors, subject.folder) });
}

/** Why a server in `folder` could not be bundled, with the cure for an import that is missing. */
export function describeBuildErrors(errors: Message[], folder: string): string {
  const { missing, from } = errors[0].detail ?? {};
  const cure = missing && cureForImport(missing, from);
  return showBuildError(errors, folder) + (cure ? `\n${cure}` : "");
}

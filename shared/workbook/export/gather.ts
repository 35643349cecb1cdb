// The code of an export: the learner's folders, and all that those import, each in its new place.
import { isBuiltin } from "node:module";
import { dirname, join, posix, relative, resolve, sep } from "node:path";
import { filesIn } from "../../checker/files-in.js";
import { isInside, ROOT } from "../../checker/paths.ts";
import { fileMeantBy } from "../../checker/review/survey-code.ts";
import type { Step } from "../../checker/steps.ts";
import { isLessonOrAnswers, listFiles, NEEDS_FILE } from "../../checker/subject/folder.ts";
import { packageOf } from "../../checker/subject/missing-files.ts";
import { isCode } from "../../checker/subject/program-files.ts";
import { bytesOf } from "../set-up/files.js";
import { editable, type Reference, referencesIn } from "./references.ts";

/** A step, and its folder in the export. */
export interface App {
  step: Step;
  place: string;
}

/** A package that a file imports. A `test` or a `type` is not needed to run the server. */
export interface Use {
  name: string;
  file: string;
  need: "run" | "test" | "type";
}

export interface Gathered {
  files: Record<string, Buffer>;
  uses: Use[];
  /** Whole paths of what may be secret, is a link to a folder, or lies outside the workbook. */
  leftOut: Set<string>;
}

const CHAT = join(ROOT, "shared", "chat");
/** It passes on step 5's finished chat too, which must not come along unless it is used. */
const INDEX = join(CHAT, "server.ts");
const SECRET = /(^|\/)\.env|\.(env|pem|key|p12|pfx)$|(secret|credential|password)[^/]*$/i;

export function gather(apps: App[]): Gathered {
  const found: Gathered = { files: {}, uses: [], leftOut: new Set() };
  const places = [
    ...apps.map(({ step, place }) => [step.folder, place]),
    [CHAT, "given"],
    [join(ROOT, "solutions"), "given/solutions"],
    [join(ROOT, "shared"), "given/shared"],
    [join(ROOT, ".workbook", "data"), "data"],
    [ROOT, "src"],
  ];
  const seen = new Set<string>();
  const askedOfIndex: Reference[] = [];

  function placeOf(path: string): string | undefined {
    const [from, to] = places.find(([folder]) => isInside(folder, path)) ?? [];
    return to && posix.join(to, relative(from, path).replaceAll(sep, "/"));
  }

  function take(file: string): void {
    if (seen.has(file)) return;
    seen.add(file);
    const [place, bytes] = [placeOf(file), bytesOf(file)];
    if (!place || !bytes || isSecret(place)) found.leftOut.add(file);
    else found.files[place] = /\.[cm]?[jt]sx?$/.test(file) ? moved(file, place, bytes) : bytes;
  }

  function moved(file: string, place: string, bytes: Buffer): Buffer {
    let [code, encode] = editable(bytes);
    // From the last to the first, so that a change moves none that is still to come.
    for (const reference of referencesIn(code, file).sort((a, b) => b.start - a.start)) {
      const { start, end, statement, names = [] } = reference;
      if (file === INDEX && names.length > 0 && !names.some(isAskedOfIndex)) {
        code = code.slice(0, statement.start) + code.slice(statement.end).replace(/^\r?\n/, "");
        continue;
      }
      const path = follow(reference, file, place);
      if (path) code = code.slice(0, start) + path + code.slice(end);
    }
    return encode(code);
  }

  const isAskedOfIndex = (name: string): boolean =>
    askedOfIndex.some(({ names }) => names?.includes(name) ?? true);

  /** Takes what a reference names. Gives its new path, if the old one no longer leads there. */
  function follow(reference: Reference, file: string, place: string): string | undefined {
    const { path, kind } = reference;
    if (kind === "address" ? URL.canParse(path) || path.startsWith("/") : isBuiltin(path)) return;
    if (kind !== "address" && !path.startsWith(".")) {
      const name = packageOf(path);
      const need = kind === "type" ? "type" : isTest(place) ? "test" : "run";
      if (name) found.uses.push({ name, file, need });
      return;
    }
    const written = resolve(dirname(file), path);
    const meant = fileMeantBy(written);
    if (meant === INDEX) askedOfIndex.push(reference);
    else if (meant) take(meant);

    const [from, to] = [posix.dirname(place), placeOf(written)];
    if (!to || posix.join(from, path, "x") === posix.join(to, "x")) return;
    const way = posix.relative(`/${from}`, `/${to}`) + (path.endsWith("/") ? "/" : "");
    return way.startsWith("../") ? way : `./${way}`;
  }

  for (const { folder } of apps.map(({ step }) => step)) {
    const secrets = filesIn(folder, /^(node_modules|\.git)$/).filter(isSecret);
    for (const name of [...listFiles(folder), ...secrets]) {
      const isOurs = isLessonOrAnswers(name) || [NEEDS_FILE, "package-lock.json"].includes(name);
      if (!isOurs) take(join(folder, name));
    }
  }
  take(join(CHAT, "type-additions.ts"));
  if (askedOfIndex.length > 0) take(INDEX);
  return found;
}

const isSecret = (name: string): boolean => SECRET.test(name) && !isCode(name);

export const isTest = (name: string): boolean => /\.(test|spec)\.\w+$/.test(name);

// Finds an app's servers and pages by reading its files. Nothing is run.
import { readdirSync } from "node:fs";
import { basename, dirname, join, relative, resolve, sep } from "node:path";
import { Cannot } from "../cannot.ts";
import { MOST_SURVEYED } from "../limits.ts";
import { isExport, isGivenInExport, isInside, showPath } from "../paths.ts";
import { nearestManifest } from "../subject/manifest.ts";
import {
  codeReader,
  fileMeantBy,
  isServerCode,
  listens,
  type Parser,
  parserOf,
  textOf,
} from "./survey-code.ts";

export interface SurveyedServer {
  entry: string;
  /** The folder that it is started in. */
  root: string;
  /** Only the middleware exercise has one. */
  parser?: Parser;
}

/** Each file is a whole path. The likeliest comes first. */
export interface Survey {
  servers: SurveyedServer[];
  pages: string[];
}

const NOT_THE_APP =
  /^(\..*|node_modules|bower_components|coverage|tests?|specs?|e2e|cypress|__\w+__|playwright-report)$/i;
const NOT_RUN = /(^|[.-])(tests?|spec)\.\w+$|\.(config|d|min)\.\w+$/i;
const BUILD_FOLDER = /^(dist|build|out)$/;
/** What Vite and Create React App write into a page, whichever folder it is put in. */
const BUILT_SCRIPT = /(assets\/[\w-]{1,80}-[\w-]{8}|static\/js\/main\.\w{8})\.js["']/;

export function survey(folder: string): Survey {
  const files = filesIn(resolve(folder)).filter((file) => !isGivenInExport(file));
  const servers = serversAmong(files, folder).map((entry) => surveyServer(folder, entry));
  const pages = pagesAmong(files, folder);
  if (servers.length > MOST_SURVEYED.servers) tooMany(folder, "servers");
  if (pages.length > MOST_SURVEYED.pages) tooMany(folder, "pages");
  return { servers, pages };
}

/** What `survey` says of one server. It also serves for a file that a reviewer has named. */
export function surveyServer(folder: string, entry: string): SurveyedServer {
  const home = nearestManifest(entry).folder;
  const root = home && isInside(folder, home) && !isExport(home) ? home : dirname(entry);
  return { entry, root, parser: parserOf(codeReader()(entry)) };
}

function tooMany(folder: string, what: keyof typeof MOST_SURVEYED): never {
  throw new Cannot(
    `${showPath(folder)} has more than ${MOST_SURVEYED[what]} ${what}. Give the folder of one ` +
      "app, or name its files with --server FILE and --page FILE.",
  );
}

/** The nearest first. Links are not followed, since one may lead out of the app. */
function filesIn(top: string): string[] {
  const [folders, files]: string[][] = [[top], []];
  for (const folder of folders) {
    for (const entry of entriesOf(folder)) {
      if (NOT_THE_APP.test(entry.name)) continue;
      if (entry.isDirectory()) folders.push(join(folder, entry.name));
      else if (entry.isFile()) files.push(join(folder, entry.name));
    }
    if (files.length + folders.length > MOST_SURVEYED.files) tooMany(top, "files");
  }
  return files;
}

function entriesOf(folder: string) {
  try {
    return readdirSync(folder, { withFileTypes: true }).sort((a, b) => (a.name < b.name ? -1 : 1));
  } catch (error) {
    const { code } = Object(error);
    throw new Cannot(`Cannot read ${showPath(folder)} (${code}). Allow reading it, or remove it.`);
  }
}

/** The files that the packages' `start` scripts name, and after them their `main` and `dev`. */
function namedInManifests(files: string[]): string[] {
  const manifests = files.filter((file) => basename(file) === "package.json").map(nearestManifest);
  const commands = [
    ...manifests.map(({ folder, scripts }) => [folder, scripts?.start]),
    ...manifests.map(({ folder, scripts, main }) => [folder, `${main} ${scripts?.dev}`]),
  ];
  return commands.flatMap(([folder, command]) =>
    (`${command}`.match(/[^\s"';&]+/g) ?? [])
      .flatMap((word) => (folder && fileMeantBy(resolve(folder, word))) || [])
      .filter((file) => files.includes(file)),
  );
}

function serversAmong(files: string[], folder: string): string[] {
  const [programOf, named] = [codeReader(), namedInManifests(files)];
  // A `.js` file beside a `.ts` file of the same name was made from it.
  const scripts = files.filter((file) => /\.[cm]?[jt]s$/.test(file) && fileMeantBy(file) === file);
  const candidates = [...new Set([...named, ...scripts])].filter(
    (file) => !NOT_RUN.test(basename(file)) && isServerCode(programOf(file)),
  );
  const imports = (file: string, other: string): boolean =>
    file !== other && programOf(file).some((code) => code.file === other);
  const serves = (file: string): boolean => programOf(file).some(listens);

  const started = candidates.filter((file) => named.includes(file) && serves(file));
  // A script that only borrows from the real server, as one that fills its store, is no server.
  const listening = candidates
    .filter(serves)
    .filter((file) => listens(programOf(file)[0]) || !started.some((each) => imports(file, each)));
  // Of files that import each other, the first counts.
  const isStart = (file: string): boolean => started.includes(file) || listens(programOf(file)[0]);
  listening.sort((a, b) => Number(isStart(b)) - Number(isStart(a)));
  const outermost = listening.filter(
    (file, i) =>
      !listening.some((other, j) => imports(other, file) && (j < i || !imports(file, other))),
  );
  // A server that forgets to listen is still the server, and its checks say what it lacks.
  const found = outermost.length > 0 ? outermost : candidates.filter((f) => named.includes(f));
  const rank = (file: string): number =>
    named.includes(file) ? 0 : /^(server|index|app|main)\./i.test(basename(file)) ? 1 : 2;
  return withoutBuilt(found, folder).sort((a, b) => rank(a) - rank(b));
}

function pagesAmong(files: string[], folder: string): string[] {
  const all = files.filter((file) => /\.html?$/i.test(file));
  const pages = withoutBuilt(all, folder);
  const written = pages.filter((page) => !BUILT_SCRIPT.test(textOf(page)));
  return written.length > 0 ? written : pages;
}

/** Leaves out what is in a build's folder, if the project around that folder has a source. */
function withoutBuilt(files: string[], folder: string): string[] {
  const projectOf = (file: string): string | undefined => {
    const parts = relative(folder, dirname(file)).split(sep);
    const index = parts.findIndex((part) => BUILD_FOLDER.test(part));
    return index < 0 ? undefined : join(folder, ...parts.slice(0, index));
  };
  const sources = files.filter((file) => !projectOf(file));
  return files.filter((file) => {
    const project = projectOf(file);
    return !project || !sources.some((source) => isInside(project, source));
  });
}

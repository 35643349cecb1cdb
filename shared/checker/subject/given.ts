// The subject of a step: a program that has the addresses which the lessons give.

import { existsSync, readdirSync, realpathSync, statSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { readText } from "../../chat/text-file.ts";
import { Cannot } from "../cannot.ts";
import { isExport, showPath, TYPED_IN } from "../paths.ts";
import type { Step } from "../steps.ts";
import { isTest } from "./folder.ts";
import { lessonUse } from "./lesson-use.ts";
import { nearestManifest } from "./manifest.ts";
import { whatBecameOf } from "./missing-files.ts";
import type { Transport } from "./page-use.ts";
import type { Subject } from "./subject.ts";

export const USUAL_PORT = 3000;
const EXTENSIONS = ["ts", "js", "mjs", "cjs", "mts", "cts"];
export const SCRIPT = /\.[cm]?[jt]s$/;

/** The port that `PORT` names, if it names one. */
export function chosenPort(): number | undefined {
  const port = Number(process.env.PORT);
  return Number.isInteger(port) && port > 0 && port <= 65535 ? port : undefined;
}

/** The program that a command's word names: none, `solution`, or a path. People find it at `port`. */
export function findSubject(step: Step, word?: string, port = chosenPort()): Subject {
  if (word === "solution") return subjectIn(step.solution, "solution", port);
  if (word === undefined) {
    if (existsSync(join(step.folder, "server.ts"))) return subjectIn(step.folder, "step", port);
    const server = join(step.folder, "server.ts");
    const other = entryIn(step.folder);
    const cure =
      whatBecameOf(server, other) ?? `To get the starter back: npm run reset ${step.number}`;
    throw new Cannot(`${showPath(server)} is missing. ${cure}`);
  }
  if (word === "") throw new Cannot("The path is empty. Give a path, or the word solution.");
  const path = resolve(TYPED_IN, word);
  if (!existsSync(path)) {
    throw new Cannot(`There is no file or folder ${path}. Give a path, or the word solution.`);
  }
  if (statSync(path).isDirectory()) return subjectIn(path, "path", port);
  if (!SCRIPT.test(path)) {
    throw new Cannot(`${showPath(path)} is not a JavaScript or TypeScript file.`);
  }
  if (isTest(path)) throw new Cannot(`${showPath(path)} holds tests. Give the server's own file.`);
  return subjectOf("path", path, dirname(realpathSync.native(path)), port);
}

export function subjectOf(
  kind: Subject["kind"],
  file: string,
  given: string,
  port = USUAL_PORT,
): Subject {
  const [entry, folder] = [realpathSync.native(file), realpathSync.native(given)];
  const at = (path: string, transport: Transport) => ({
    origin: `http://localhost:${port}`,
    path,
    use: lessonUse(transport),
  });
  return {
    kind,
    folder,
    root: packageThatStarts(entry) ?? folder,
    servers: [{ entry, port }],
    pages: {
      home: at("/", "websocket"),
      polling: at("/polling", "polling"),
      websocket: at("/websocket", "websocket"),
    },
  };
}

/** The folder in which `npm start` would run `entry`. A package of other things does not count. */
function packageThatStarts(entry: string): string | undefined {
  const { folder, main, scripts } = nearestManifest(entry);
  if (!folder || isExport(folder)) return undefined;
  const words = [main, ...Object.values(scripts ?? {})].flatMap((text) =>
    `${text}`.split(/[\s"']/),
  );
  const meant = [entry, entry.replace(SCRIPT, ""), entry.replace(/.index\.\w+$/, "")];
  return words.some((word) => word && meant.includes(resolve(folder, word))) ? folder : undefined;
}

/** The server's file in a folder: `main` in its `package.json`, or else a file with a usual name. */
export function entryIn(folder: string): string | undefined {
  return [...declaredMain(folder), "server", "index", "app"]
    .flatMap((name) => [name, ...EXTENSIONS.map((extension) => `${name}.${extension}`)])
    .map((name) => join(folder, name))
    .find((path) => SCRIPT.test(path) && existsSync(path) && statSync(path).isFile());
}

function subjectIn(folder: string, kind: Subject["kind"], port?: number): Subject {
  const entry = entryIn(folder);
  if (entry) return subjectOf(kind, entry, folder, port);
  const files = readdirSync(folder).filter((name) => SCRIPT.test(name) && !isTest(name));
  throw new Cannot(
    `${showPath(folder)} has no server.*, index.* or app.*, and no package.json whose "main" is ` +
      `a file. Give the server's own file${files.length > 0 ? `: ${files.join(", ")}` : "."}`,
  );
}

function declaredMain(folder: string): string[] {
  const manifest = join(folder, "package.json");
  if (!existsSync(manifest)) return [];
  try {
    const { main } = Object(JSON.parse(readText(manifest)));
    return typeof main === "string" ? [main, `${main}/index`] : [];
  } catch (error) {
    throw new Cannot(`${showPath(manifest)} is not valid JSON: ${(error as Error).message}`);
  }
}

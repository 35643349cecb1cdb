// What any volunteer mentions, and the app's files show without a run.
import { spawnSync } from "node:child_process";
import { basename, join } from "node:path";
import { parseEnv } from "node:util";
import { FOR_THE_PAGE } from "../browser/vite-project.ts";
import { isInside } from "../paths.ts";
import { nearestManifest } from "../subject/manifest.ts";
import type { CheckResult } from "../verdict.ts";
import { nameIn } from "./servers.ts";
import { fileMeantBy, textOf } from "./survey-code.ts";

function advice(name: string, problem: string, mistake: string, got: string): CheckResult {
  return { name, status: "advice", problem, finding: { mistake, got } };
}

/** Only git can tell these from what the reviewer has installed. Outside a repository, there are none. */
function committed(folder: string, pattern: string): string[] {
  // A repository's own settings can name a program for git to run.
  const args = ["-c", "core.fsmonitor=false", "ls-files", "-z", `:(glob)**/${pattern}`];
  const { stdout } = spawnSync("git", args, { cwd: folder, encoding: "utf8", windowsHide: true });
  return stdout?.split("\0").slice(0, -1) ?? [];
}

export function factsOfFolder(folder: string): CheckResult[] {
  const [installed] = committed(folder, "node_modules/*/package.json");
  const settings = committed(folder, ".env").find((name) =>
    Object.keys(parseEnv(textOf(join(folder, name)))).some((key) => !FOR_THE_PAGE.test(key)),
  );
  const packages = installed?.replace(/(?<=node_modules)\/.*/, "");
  return [
    packages &&
      advice(
        "keeps node_modules out of git",
        "node_modules is committed",
        "packages-committed",
        `Git holds ${packages}.`,
      ),
    settings &&
      advice(
        "keeps .env out of git",
        "a .env file is committed",
        "env-committed",
        `Git holds ${settings}.`,
      ),
  ].filter((each) => typeof each === "object");
}

/** With no script, `npm start` runs a `server.js` that lies beside `package.json`. */
export function factsOfServer(folder: string, entry: string): CheckResult[] {
  const { folder: home, scripts } = nearestManifest(entry);
  if (!home || !isInside(folder, home)) return [];
  // A build makes the files of dist/, and so they need not be there.
  const [, file] =
    /^node(?:mon)? ((?!\W*(?:dist|build)\/)[\w./-]+)$/.exec(scripts?.start ?? "node server.js") ??
    [];
  if (!file || fileMeantBy(join(home, file)) || file === ".") return [];
  const got = `${nameIn(folder, join(home, "package.json"))} has no start script for ${basename(entry)}.`;
  return [
    advice(
      "can be started with npm start",
      "npm start does not start the server",
      "no-start-script",
      got,
    ),
  ];
}

// Plain JavaScript with no package, since `init` and `update` use it before anything is installed.
import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";

/**
 * The paths of the files in a folder, sorted, with `/` on every system. A missing folder has none.
 * Node's own `recursive` cannot leave a folder out, so it would read all of node_modules and .git.
 * @param {string} folder
 * @param {RegExp} leftOut Names of files and folders.
 * @returns {string[]}
 */
export function filesIn(folder, leftOut) {
  if (!existsSync(folder)) return [];
  return readdirSync(folder, { withFileTypes: true })
    .filter(({ name }) => !leftOut.test(name))
    .flatMap((entry) =>
      entry.isDirectory()
        ? filesIn(join(folder, entry.name), leftOut).map((name) => `${entry.name}/${name}`)
        : entry.name,
    )
    .sort();
}

// npm runs this as `prepare`: after an install, and before it packs a folder or a git repository.
// It never packs package-lock.json, and npm 12 no longer reads npm-shrinkwrap.json. So a package
// carries a copy under another name, for `init`.
import { copyFileSync, existsSync, mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { PACKED_LOCKFILE } from "./release.js";

if (existsSync("package-lock.json")) {
  const folder = dirname(PACKED_LOCKFILE);
  mkdirSync(folder, { recursive: true });
  copyFileSync("package-lock.json", PACKED_LOCKFILE);
  // Git must ignore the copy, and npm must not. npm obeys a .gitignore that has no .npmignore.
  writeFileSync(join(folder, ".gitignore"), "*\n");
  writeFileSync(join(folder, ".npmignore"), "");
}

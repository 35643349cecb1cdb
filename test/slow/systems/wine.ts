// Windows' own Node under Wine. `.ci/tools` makes the prefix, and sets WINEPREFIX and WINEPATH.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { closeSync, mkdtempSync, openSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { onTestFinished } from "vitest";
import { onPath } from "../../support/tools.ts";

export const NO_WINE = "Wine and Windows' Node are not set up. See .ci/tools.";
export const driveC =
  onPath("wine") && process.env.WINEPATH && join(`${process.env.WINEPREFIX}`, "drive_c");

/** Starts a Windows program. Its output goes to a file, since Node dies on a pipe of Linux. */
export function startInWine(args: string[], cwd: string, more = {}) {
  const folder = mkdtempSync(join(tmpdir(), "workbook-wine-"));
  const file = openSync(join(folder, "output"), "a");
  const { PATH, HOME, WINEPREFIX, WINEPATH } = process.env;
  const env = { PATH, HOME, WINEPREFIX, WINEPATH, WINEDEBUG: "-all", LANG: "C.UTF-8", ...more };
  const child = spawn("wine", args, { cwd, env, stdio: ["ignore", file, file] });
  closeSync(file);
  onTestFinished(() => {
    child.kill("SIGKILL");
    rmSync(folder, { recursive: true });
  });
  const exitCode = once(child, "exit").then(([code]) => code);
  return { exitCode, output: () => readFileSync(join(folder, "output"), "utf8") };
}

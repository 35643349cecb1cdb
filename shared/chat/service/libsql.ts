import { createRequire } from "node:module";
import type { Row, Value } from "./database.ts";

// The package is optional, so nothing imports it, not even for its types.
export interface Statement {
  all(values: Value[]): Row[];
}
export interface Connection {
  prepare(text: string): Statement;
  exec(text: string): void;
  close(): void;
}
type Libsql = new (file: string, options: { timeout: number }) => Connection;

export const loadLibsql = (): Libsql => createRequire(import.meta.url)("libsql");

/** Why SQLite cannot be used on this computer, or undefined if it can. */
export function whyNoSqlite(): string | undefined {
  try {
    loadLibsql();
    return undefined;
  } catch (error) {
    return explainNoSqlite(error, process.platform);
  }
}

export function explainNoSqlite(error: unknown, platform: string): string {
  const { code, message } = Object(error);
  const [cause] = String(message).split(/\r?\n/);
  // The package's program is there, and Windows cannot load a library that it needs.
  const cure =
    platform === "win32" && code === "ERR_DLOPEN_FAILED"
      ? "It needs Microsoft's Visual C++ runtime. Install that from " +
        "https://aka.ms/vs/17/release/vc_redist.x64.exe and try again."
      : "Try: npm install --include=optional. The package has no build for some computers, such " +
        "as Windows on Arm. There, use WSL or the x64 build of Node.";
  return (
    `Steps 12, 13 and 15 need SQLite, and its package, libsql, does not load here (${cause}). ` +
    `${cure} Steps 1 to 11 work without it.`
  );
}

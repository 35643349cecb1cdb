import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { TestContext } from "vitest";
import { whyNoSqlite } from "../../shared/chat/service/libsql.ts";
import { Sqlite } from "../../shared/chat/service/sqlite.ts";
import { scratchFolder } from "./programs.ts";
import { needs } from "./tools.ts";

function needsSqlite(context: TestContext): void {
  const reason = whyNoSqlite();
  needs(context, !reason, `${reason}`);
}

/** The environment of a command that cannot find libsql. */
export function withoutLibsql(): Record<string, string> {
  const folder = scratchFolder({
    "hide.cjs": `const Module = require("node:module"), load = Module._load;
      Module._load = (name, ...rest) => load(name === "libsql" ? "no-libsql" : name, ...rest);`,
  });
  return { NODE_OPTIONS: `--require ${JSON.stringify(join(folder, "hide.cjs"))}` };
}

/** A folder for DATA_DIR that lasts for one test. Without SQLite, the test is skipped. */
export function dataFolder(context: TestContext): string {
  needsSqlite(context);
  const folder = mkdtempSync(join(tmpdir(), "chat-workbook-Zoë's data-"));
  context.onTestFinished(() => {
    try {
      rmSync(folder, { recursive: true, force: true });
    } catch {
      // libsql holds a closed file until garbage collection, and Windows will not delete it then.
    }
  });
  return folder;
}

/** An open database that is closed when the test ends. */
export function openSqlite(context: TestContext, folder = dataFolder(context)): Sqlite {
  const database = new Sqlite(join(folder, "chat.db"));
  database.open();
  context.onTestFinished(() => database.close());
  return database;
}

import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { TestContext } from "vitest";
import { whyNoSqlite } from "../../shared/chat/service/libsql.ts";
import { Sqlite } from "../../shared/chat/service/sqlite.ts";
import { needs } from "./tools.ts";

function needsSqlite(context: TestContext): void {
  const reason = whyNoSqlite();
  needs(context, !reason, `${reason}`);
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

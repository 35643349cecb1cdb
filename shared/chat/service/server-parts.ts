// The parts that steps 12, 13 and 15 start, and what runs them as a program.
import { chmodSync, existsSync, statSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { whyNoSqlite } from "./libsql.ts";
import { type Column, foreignTables, notOurs } from "./own-tables.ts";
import type { Part, StartParts } from "./part.ts";
import type { Service } from "./service.ts";
import { numberSetting } from "./settings.ts";
import type { Sqlite } from "./sqlite.ts";

/** In DATA_DIR. Without that, each step and each solution has a folder in .workbook/data. */
export function databaseFile(serverUrl: string): string {
  const step = dirname(fileURLToPath(serverUrl));
  const data = fileURLToPath(new URL("../../../.workbook/data", import.meta.url));
  const usual = join(data, basename(dirname(step)), basename(step));
  return resolve(process.env.DATA_DIR?.trim() || usual, "chat.db");
}

export function sqlitePart(database: Sqlite): Part {
  const folder = dirname(database.file);
  return {
    name: "database",
    check() {
      const notFolder = `DATA_DIR must be a folder, and ${folder} cannot be one.`;
      return [whyNoSqlite(), canBeFolder(folder) ? undefined : notFolder].flatMap((p) => p ?? []);
    },
    async start() {
      database.open();
      try {
        await refuseForeignFile(database);
      } catch (error) {
        await database.close();
        throw error;
      }
      keepPrivate(database.file);
      console.log(`The chat is kept in ${database.file}`);
    },
    stop: () => database.close(),
  };
}

async function refuseForeignFile(database: Sqlite): Promise<void> {
  // The columns of a view or a virtual table may need code that only their own program has.
  const columns = await database.query<Column>(
    `SELECT t.name AS "table", c.name AS "column" FROM sqlite_master t
     LEFT JOIN pragma_table_info(iif(t.rootpage > 0, t.name, NULL)) c
     WHERE t.type IN ('table', 'view') AND t.name NOT GLOB 'sqlite_*'`,
  );
  const foreign = foreignTables(columns);
  const advice = "Set DATA_DIR to another folder, or move that file away.";
  if (foreign.length > 0) throw notOurs(database.file, foreign, advice);
}

/** A new file is private from the start. A copy, or one from an older version, may not be. */
function keepPrivate(file: string): void {
  try {
    for (const each of [file, `${file}-wal`, `${file}-shm`].filter(existsSync)) {
      chmodSync(each, 0o600);
    }
  } catch (error) {
    // Only a file's owner may do this, and some disks have no such modes.
    console.error(`Other users may be able to read the chat. ${Object(error).message}`);
  }
}

function canBeFolder(path: string): boolean {
  try {
    return statSync(path).isDirectory();
  } catch (error) {
    return Object(error).code === "ENOENT" && dirname(path) !== path && canBeFolder(dirname(path));
  }
}

export function webPart(service: Service, needs: string[]): Part {
  return {
    name: "web",
    needs,
    check() {
      try {
        numberSetting("PORT", 3000, 65535);
        return [];
      } catch (error) {
        return [Object(error).message];
      }
    },
    async start() {
      // A part whose start fails is not stopped, so it undoes its own half.
      await service.listen().catch(async (error) => {
        await service.stop();
        throw error;
      });
    },
    stop: () => service.stop(),
  };
}

/** Starts the parts, and has them stopped when the process is asked to end. */
export async function runParts(service: Service, startParts: StartParts, parts: Part[]) {
  const starting = startParts(parts);
  service.shutDown = async () => (await starting)();
  try {
    await starting;
  } catch (error) {
    // A TypeError and its kin are bugs, whose stack trace helps.
    if (!(error instanceof Error) || error.constructor !== Error) throw error;
    console.error(`The chat did not start.\n${error.message}`);
    process.exit(1);
  }
}

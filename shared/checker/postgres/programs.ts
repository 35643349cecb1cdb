import { existsSync, readdirSync } from "node:fs";
import { delimiter, join } from "node:path";

/** Installers keep each version in a folder of its own under one of these, and often off PATH. */
const HOMES: [parent: string, version: RegExp][] = [
  ["/usr/lib/postgresql", /^\d/],
  ["/usr", /^pgsql-/],
  ["/opt/homebrew/opt", /^postgresql/],
  ["/usr/local/opt", /^postgresql/],
  ["/Applications/Postgres.app/Contents/Versions", /^\d/],
  ["/Library/PostgreSQL", /^\d/],
  [join(process.env.ProgramFiles ?? "C:\\Program Files", "PostgreSQL"), /^\d/],
];

export const HOW_TO_INSTALL = `Install it, and run the command again:

  Debian, Ubuntu   sudo apt install postgresql
  macOS            brew install postgresql@17
  Windows          https://www.postgresql.org/download/windows/

You need not start it or set it up. If it is installed and was not found, set POSTGRES_BIN to the \
folder that holds initdb.`;

const HOW_TO_GET_ONE = `This step needs PostgreSQL. ${HOW_TO_INSTALL} Or set DATABASE_URL to a \
database that you have.`;

function versionsIn([parent, version]: [string, RegExp]): string[] {
  if (!existsSync(parent)) return [];
  return readdirSync(parent)
    .filter((name) => version.test(name))
    .sort((a, b) => b.localeCompare(a, "en", { numeric: true }))
    .map((name) => join(parent, name, "bin"));
}

/** The folder of this computer's PostgreSQL programs. With POSTGRES_BIN, only that is looked at. */
export function findPostgres(): string | undefined {
  const { POSTGRES_BIN, PATH = "" } = process.env;
  const folders = POSTGRES_BIN?.trim()
    ? [POSTGRES_BIN.trim()]
    : [...PATH.split(delimiter).filter(Boolean), ...HOMES.flatMap(versionsIn)];
  const extension = process.platform === "win32" ? ".exe" : "";
  return folders.find((folder) =>
    ["initdb", "pg_ctl", "postgres"].every((name) => existsSync(join(folder, name + extension))),
  );
}

export const givenDatabaseUrl = (): string | undefined =>
  process.env.DATABASE_URL?.trim() || undefined;

/** How to get a PostgreSQL, or undefined if there is one. */
export function whyNoPostgres(): string | undefined {
  return givenDatabaseUrl() || findPostgres() ? undefined : HOW_TO_GET_ONE;
}

// The tables, in SQL that SQLite and PostgreSQL both take. Databases that these made are in use, so
// never change a migration. Add the next one.
import type { Sql } from "./database.ts";

/** The statements that lead to a version from the one before. The first in a list is version 1. */
export type Migration = string[];

const MESSAGES: Migration = [
  // One row. `id` is part of every cursor, and `last_position` numbers the changes.
  `CREATE TABLE IF NOT EXISTS chat (
    only_row INTEGER PRIMARY KEY, id TEXT NOT NULL, last_position BIGINT NOT NULL
  )`,
  `CREATE TABLE IF NOT EXISTS messages (
    id TEXT PRIMARY KEY, position BIGINT NOT NULL, room TEXT NOT NULL,
    user_name TEXT NOT NULL, body TEXT NOT NULL, sent_at TEXT NOT NULL, author_id TEXT,
    likes INTEGER NOT NULL DEFAULT 0, dislikes INTEGER NOT NULL DEFAULT 0,
    deleted INTEGER NOT NULL DEFAULT 0, key_hash TEXT UNIQUE
  )`,
  "CREATE INDEX IF NOT EXISTS messages_by_room ON messages (room, position) WHERE deleted = 0",
  `CREATE TABLE IF NOT EXISTS changes (
    position BIGINT PRIMARY KEY, kind TEXT NOT NULL, room TEXT NOT NULL,
    message_id TEXT NOT NULL REFERENCES messages (id)
  )`,
  "CREATE INDEX IF NOT EXISTS changes_by_room ON changes (room, position)",
];

const ACCOUNTS: Migration = [
  `CREATE TABLE IF NOT EXISTS accounts (
    id TEXT PRIMARY KEY, name TEXT NOT NULL, password_hash TEXT NOT NULL, role TEXT NOT NULL
  )`,
  `CREATE TABLE IF NOT EXISTS sessions (
    token_hash TEXT PRIMARY KEY, account_id TEXT NOT NULL REFERENCES accounts (id),
    expires_at BIGINT NOT NULL
  )`,
  "CREATE INDEX IF NOT EXISTS sessions_by_expiry ON sessions (expires_at)",
  `CREATE TABLE IF NOT EXISTS private_rooms (
    name TEXT PRIMARY KEY, owner_id TEXT NOT NULL REFERENCES accounts (id)
  )`,
  `CREATE TABLE IF NOT EXISTS members (
    account_id TEXT NOT NULL REFERENCES accounts (id),
    room TEXT NOT NULL REFERENCES private_rooms (name), PRIMARY KEY (account_id, room)
  )`,
];

const JOBS: Migration = [
  `CREATE TABLE jobs (
    id TEXT PRIMARY KEY, kind TEXT NOT NULL, data TEXT NOT NULL, run_at BIGINT NOT NULL,
    attempts INTEGER NOT NULL DEFAULT 0, owner TEXT, error TEXT, failed_at BIGINT
  )`,
  "CREATE INDEX jobs_by_time ON jobs (run_at) WHERE failed_at IS NULL",
  "CREATE INDEX jobs_by_owner ON jobs (owner) WHERE failed_at IS NULL",
  "CREATE INDEX jobs_by_failure ON jobs (failed_at) WHERE failed_at IS NOT NULL",
  `CREATE TABLE mentions (
    account_id TEXT NOT NULL REFERENCES accounts (id),
    message_id TEXT NOT NULL REFERENCES messages (id), position BIGINT NOT NULL,
    seen INTEGER NOT NULL DEFAULT 0, PRIMARY KEY (account_id, message_id)
  )`,
  "CREATE INDEX unseen_mentions ON mentions (account_id, position) WHERE seen = 0",
];

/** These two say IF NOT EXISTS because step 12's starter runs them at every start. */
export const STEP_12_MIGRATIONS = [MESSAGES, ACCOUNTS];
export const STEP_13_MIGRATIONS = [...STEP_12_MIGRATIONS, JOBS];

export const VERSION_TABLE = `CREATE TABLE IF NOT EXISTS schema_version (
  only_row INTEGER PRIMARY KEY, version INTEGER NOT NULL
)`;

/** How many migrations the database has had. A new one has had 0. */
export async function readVersion(sql: Sql): Promise<number> {
  await sql.query(VERSION_TABLE);
  const [row] = await sql.query<{ version: number }>("SELECT version FROM schema_version");
  return row?.version ?? 0;
}

export async function writeVersion(sql: Sql, version: number): Promise<void> {
  await sql.query(VERSION_TABLE);
  await sql.query(
    `INSERT INTO schema_version (only_row, version) VALUES (1, $1)
     ON CONFLICT (only_row) DO UPDATE SET version = $1`,
    [version],
  );
}

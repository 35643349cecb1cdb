import type { Migration } from "../../shared/chat/service/schema.ts";

export const MIGRATIONS: Migration[] = [
  [
    `CREATE TABLE direct_messages (
      id INTEGER PRIMARY KEY,
      sender TEXT NOT NULL,
      recipient TEXT NOT NULL,
      message TEXT NOT NULL,
      retry_key TEXT NOT NULL,
      seen INTEGER NOT NULL DEFAULT 0,
      UNIQUE (sender, retry_key)
    )`,
    // UNIQUE has made an index that finds a sender's rows. This one finds a recipient's.
    "CREATE INDEX direct_by_recipient ON direct_messages (recipient, seen)",
  ],
];

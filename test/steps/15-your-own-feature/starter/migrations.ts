import type { Migration } from "../../shared/chat/service/schema.ts";

export const MIGRATIONS: Migration[] = [
  // TODO 1: a migration that makes a table for direct messages.
];

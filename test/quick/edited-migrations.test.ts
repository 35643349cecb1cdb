import { expect, test, vi } from "vitest";
import { warnOfEditedMigrations } from "../../shared/chat/service/edited-migrations.ts";
import { migrate } from "../../solutions/12-durable-chat/migrate.ts";
import { openSqlite } from "../support/sqlite.ts";

const FIRST = ["CREATE TABLE fruit (name TEXT)"];
const SECOND = ["ALTER TABLE fruit ADD COLUMN price INTEGER"];

test.for([
  ["left as they are", [FIRST, SECOND], false],
  ["added to", [FIRST, SECOND, ["not even SQL, so far"]], false],
  ["laid out anew", [["CREATE TABLE fruit (\r\n  name text\r\n)"], SECOND], false],
  ["given another column", [["CREATE TABLE fruit (name TEXT, ripe INTEGER)"], SECOND], true],
  ["taken away", [FIRST], true],
])("migrations that have run, and are %s", async ([, now, warns], context) => {
  const database = openSqlite(context);
  await migrate(database, [FIRST, SECOND]);
  const warn = vi.spyOn(console, "error").mockImplementation(() => {});
  context.onTestFinished(() => warn.mockRestore());

  await warnOfEditedMigrations(database, now);

  expect(warn.mock.calls.map(([text]) => text.includes("changed after it had run"))).toEqual(
    warns ? [true] : [],
  );
});

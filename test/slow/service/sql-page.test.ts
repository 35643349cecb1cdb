// Runs the examples of docs/sql.md, in order, and compares each result with its "Gives" comment.

import { join } from "node:path";
import { transformSync } from "esbuild";
import { expect, test } from "vitest";
import type { Sql } from "../../../shared/chat/service/database.ts";
import { readText } from "../../../shared/chat/text-file.ts";
import { ROOT } from "../../../shared/checker/paths.ts";
import { connectTo } from "../../../shared/checker/postgres/schema.ts";
import { emptySchema } from "../../support/postgres.ts";
import { openSqlite } from "../../support/sqlite.ts";

const page = readText(join(ROOT, "docs", "sql.md"));
const examples = [...page.matchAll(/^```ts\n(.*?)^```/gms)].map(([, code]) => code).join("");
const program = `async (sql, gives) => {${examples.replace(/^\/\/ Gives (.+)$/gm, "gives($1);")}}`;
const run = new Function(`return ${transformSync(program, { loader: "ts" }).code}`)();

async function runExamples(database: Sql): Promise<void> {
  let last = { text: "", rows: [] };
  let compared = 0;
  await run(
    {
      async query(text, values) {
        last = { text, rows: await database.query(text, values) };
      },
    },
    (rows) => {
      expect(last.rows, last.text).toEqual(rows);
      compared++;
    },
  );
  expect(compared).toBe(page.match(/\/\/ Gives/g).length);

  // What the page says in words.
  const insert = "INSERT INTO fruit (code, name, price) VALUES ($1, $2, 1)";
  await expect(database.query(insert, ["a1", "again"])).rejects.toThrow(/unique/i);
  await expect(database.query(insert, ["n1", null])).rejects.toThrow(/not.null/i);
  const again = "INSERT INTO orders (customer, code, amount) VALUES ('Ana', 'm1', 1)";
  await expect(database.query(again)).rejects.toThrow(/unique/i);
  const noBrackets = "SELECT name FROM fruit WHERE name = 'apple' OR name = 'mango' AND price < 25";
  expect(await database.query(noBrackets)).toEqual([{ name: "apple" }]);
}

test("the examples give what the page says, on SQLite", (context) =>
  runExamples(openSqlite(context)));

test("the examples give what the page says, on PostgreSQL", async (context) => {
  const database = await connectTo((await emptySchema(context)).url);
  context.onTestFinished(() => database.close());
  await runExamples(database);
});

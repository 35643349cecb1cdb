import { whyNoSqlite } from "../../../../shared/chat/service/libsql.ts";
import type { Catalogue } from "../../../support/catalogue.ts";
import { editsOf } from "../../../support/edits.ts";
import { migrationMistakes } from "./migrations.ts";
import { LOG, otherParts, partMistakes } from "./parts.ts";
import { ACTIONS, COMMIT, transactionMistakes } from "./transactions.ts";

const [transaction, parts, server] = ["transaction.ts", "parts.ts", "server.ts"].map(editsOf);

export default {
  starter: "no-transaction",
  whyNotHere: whyNoSqlite,
  wrong: {
    ...transactionMistakes,
    ...migrationMistakes,
    ...partMistakes,
    "forgotten-on-restart": [server(["databaseFile(import.meta.url)", '":memory:"'])],
  },
  correct: {
    "BEGIN IMMEDIATE, one transaction for all migrations, and parts ordered by recursion": {
      ...transaction(
        ['"BEGIN"', '"begin immediate"'],
        [ACTIONS, ""],
        [COMMIT, `await sql.query("END;"); ${ACTIONS}`],
      ),
      "migrate.ts": `
        import { readVersion, writeVersion } from "../../shared/chat/service/schema.ts";
        import { inTransaction } from "./transaction.ts";
        export const migrate = (database, migrations) => inTransaction(database, async (sql) => {
          const had = await readVersion(sql);
          if (had > migrations.length) throw new RangeError("too new");
          for (const statement of migrations.slice(had).flat()) await sql.query(statement);
          await writeVersion(sql, migrations.length);
        });`,
      "parts.ts": otherParts,
    },
    "parts that start side by side, and a warning that holds only the name": parts(
      [LOG, "process.emitWarning(`${part.name} did not stop`);"],
      [
        "for (const part of inOrder(parts)) {\n      await part.start();\n      running.push(part);",
        `for (let left = inOrder(parts); left.length > 0; ) {
          const ready = left.filter(({ needs = [] }) => !left.some(({ name }) => needs.includes(name)));
          left = left.filter((part) => !ready.includes(part));
          const ends = await Promise.allSettled(ready.map(async (part) => { await part.start(); running.push(part); }));
          for (const end of ends) if (end.status === "rejected") throw end.reason;`,
      ],
    ),
  },
} satisfies Catalogue;

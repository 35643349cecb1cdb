import { type Edits, editsOf } from "../../../support/edits.ts";

const [transaction, migrate, parts] = ["transaction.ts", "migrate.ts", "parts.ts"].map(editsOf);

export default [
  transaction([
    "return work(sql, (action) => action());",
    `await sql.query("BEGIN");
    const result = await work(sql, (action) => action());
    await sql.query("COMMIT");
    return result;`,
  ]),
  transaction(
    ["const result", "try { const result"],
    [
      "return result;",
      `return result;
      } catch (error) {
        await sql.query("ROLLBACK").catch(() => {});
        throw error;
      }`,
    ],
  ),
  transaction(
    ["const result", "const actions = [];\nconst result"],
    ["=> action()", "=> actions.push(action)"],
    ["return result;", "for (const action of actions) action();\nreturn result;"],
  ),
  migrate([
    "for (const statement of migrations.flat()) await database.query(statement);",
    `const had = await readVersion(database);
    for (let i = had; i < migrations.length; i++) {
      for (const statement of migrations[i]) await database.query(statement);
      await writeVersion(database, i + 1);
    }`,
  ]),
  migrate(
    ["for (const statement", "await inTransaction(database, async (sql) => { for (const statement"],
    ["database.query", "sql.query"],
    ["writeVersion(database, i + 1);", "writeVersion(sql, i + 1); });"],
  ),
  migrate(["for (let i", 'if (had > migrations.length) throw new Error("Too new.");\nfor (let i']),
  parts([
    "for (const part of parts) await part.start();",
    `const order = [];
    function add(name) {
      const part = parts.find((each) => each.name === name);
      if (order.includes(part)) return;
      for (const need of part.needs ?? []) add(need);
      order.push(part);
    }
    for (const { name } of parts) add(name);
    for (const part of order) await part.start();`,
  ]),
  parts([
    "stop() {",
    `stop() {
      for (const part of order.splice(0).reverse()) {
        try { await part.stop?.(); } catch (error) { console.error(error); }
      }`,
  ]),
  parts([
    "const order",
    `const problems = parts.flatMap((part) => part.check?.() ?? []);
    if (problems.length > 0) throw new Error(problems.join(" "));
    const order`,
  ]),
  parts(
    [
      "for (const part of order) await part.start();",
      `const up = [];
      try {
        for (const part of order) { await part.start(); up.push(part); }
      } catch (error) {
        await stop();
        throw error;
      }`,
    ],
    ["order.splice", "up.splice"],
    ["return async function stop", "return stop;\nasync function stop"],
  ),
  parts(
    ["add(name) {", "add(name, path = []) {"],
    [
      "if (order.includes",
      'if (!part || path.includes(name)) throw new Error(name + " is stuck.");\nif (order.includes',
    ],
    ["add(need)", "add(need, [...path, name])"],
  ),
] satisfies Edits[];

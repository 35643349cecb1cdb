import { editsOf, type WrongPrograms } from "../../../support/edits.ts";

const [transaction, migrate] = ["transaction.ts", "migrate.ts"].map(editsOf);
export const COMMIT = 'await sql.query("COMMIT");';
const ROLLBACK = 'await sql.query("ROLLBACK").catch(() => {});';
export const ACTIONS = "for (const action of actions) action();";
const LIST = "const actions: (() => void)[] = [];";

export const transactionMistakes = {
  "no-transaction": [transaction(['await sql.query("BEGIN");', ""], [COMMIT, ""])],
  "no-rollback": [transaction([ROLLBACK, ""])],
  "transaction-outruns-work": [transaction(["await work(", "work("])],
  "error-swallowed": [
    transaction(["throw error;", "console.error(error);"]),
    transaction([ROLLBACK, 'try { await sql.query("ROLLBACK"); } catch { return; }']),
    editsOf("parts.ts")(["throw error;", ""]),
    migrate(["await sql.query(statement);", "await sql.query(statement).catch(console.error);"]),
  ],
  "error-replaced": [
    transaction(["throw error;", "throw new Error(String(error));"]),
    transaction([
      COMMIT,
      'await sql.query("COMMIT").catch((e) => { throw new Error(e.message); });',
    ]),
    editsOf("parts.ts")(["throw error;", "throw new Error(error.message);"]),
  ],
  "sql-refused": [transaction(['"COMMIT"', '"COMIT"'])],
  "answered-before-commit": [transaction([COMMIT, 'sql.query("COMMIT");'])],
  "broadcast-before-commit": [
    transaction(["actions.push(action)", "action()"]),
    transaction([ACTIONS, ""], [COMMIT, `try { ${COMMIT} } finally { ${ACTIONS} }`]),
  ],
  "action-lost": [
    transaction(["actions.push(action)", "(actions[0] = action)"]),
    transaction([ACTIONS, `if (result !== undefined) ${ACTIONS}`]),
  ],
  "actions-shared": [
    transaction(
      [LIST, ""],
      ["export async", `${LIST}\nexport async`],
      ["of actions)", "of actions.splice(0))"],
    ),
    transaction([LIST, "actions.length = 0;"], ["export async", `${LIST}\nexport async`]),
  ],
  "begin-not-awaited": [transaction(['await sql.query("BEGIN");', 'sql.query("BEGIN");'])],
  "result-lost": [transaction(["return value;", ""])],
  "rollback-hides-cause": [transaction([ROLLBACK, 'await sql.query("ROLLBACK");'])],
  "wrong-connection": [
    transaction(["work(sql,", "work(database,"]),
    transaction([
      "database.borrow(async (sql) => {",
      "Promise.resolve(database).then(async (sql) => {",
    ]),
    migrate(["writeVersion(sql,", "writeVersion(database,"]),
  ],
} satisfies WrongPrograms;

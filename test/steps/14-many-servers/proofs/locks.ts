import { editsOf, type WrongPrograms } from "../../../support/edits.ts";

const locks = editsOf("locks.ts");
export const IF_EXPIRED = "WHERE locks.expires_at <= clock_timestamp()";
const ENDS = "clock_timestamp() + $2 * interval '1 second'";
const SET_TIME = `UPDATE locks SET expires_at = ${ENDS} WHERE name = $1`;
const RELEASE = "UPDATE locks SET expires_at = now() WHERE name = $1 AND token = $2";
const LOOK_FIRST = `const held = "SELECT 1 FROM locks WHERE name = $1 AND expires_at > now()";
  if ((await sql.query(held, [name])).length > 0) return undefined;
  const rows = await sql.query<`;

/** A takeLock in three statements. With FOR UPDATE and the WHERE, it is correct. */
export const inThreeSteps = (forUpdate: string, where = "WHERE name = $1") =>
  locks([
    "const rows = await sql.query<",
    `await sql.query("INSERT INTO locks VALUES ($1, 0, '-infinity') ON CONFLICT DO NOTHING", [name]);
    const look = "SELECT token FROM locks WHERE name = $1 AND expires_at <= now() ${forUpdate}";
    const [free] = await sql.query(look, [name]);
    if (!free) return undefined;
    const take = "UPDATE locks SET token = $2, expires_at = now() + $3 * interval '1 second' ${where}";
    await sql.query(take, [name, free.token + 1, seconds]);
    return free.token + 1;
    const rows = await sql.query<`,
  ]);

/** A takeLock that works out the lock's end before it has the row. */
const inOneStatement = (clock: string, returning = "RETURNING token") =>
  locks([
    "const rows = await sql.query<",
    `const take = \`INSERT INTO locks VALUES ($1, 1, ${clock} + $2 * interval '1 second')
      ON CONFLICT (name) DO UPDATE SET token = locks.token + 1, expires_at = excluded.expires_at
      WHERE locks.expires_at <= ${clock} ${returning}\`;
    return (await sql.query(take, [name, seconds])).at(0)?.token;
    const rows = await sql.query<`,
  ]);

export const lockMistakes = {
  "lock-not-taken": [
    inOneStatement("now()", ""),
    locks(["rows[0].token", "rows[0].token === 1 ? 1 : undefined"]),
  ],
  "lock-taken-twice": [locks([IF_EXPIRED, ""])],
  "lock-never-expires": [
    locks([IF_EXPIRED, "WHERE locks.expires_at > excluded.expires_at + interval '1 day'"]),
    locks([IF_EXPIRED, `${IF_EXPIRED} - interval '600 seconds'`]),
  ],
  "token-repeats": [
    locks(["locks.token + 1", "excluded.token + 1"]),
    locks([RELEASE, "DELETE FROM locks WHERE name = $1 AND token = $2"]),
  ],
  "other-lock-changed": [inThreeSteps("FOR UPDATE", "WHERE $1::text IS NOT NULL")],
  "look-then-take": [
    inThreeSteps(""),
    locks([IF_EXPIRED, ""], ["const rows = await sql.query<", LOOK_FIRST]),
  ],
  "look-then-release": [
    locks([
      "await sql.query(update, [name, token]);",
      `const [row] = await sql.query("SELECT token FROM locks WHERE name = $1", [name]);
      if (row?.token === token) await sql.query("UPDATE locks SET expires_at = now() WHERE name = $1", [name]);`,
    ]),
  ],
  "own-clock": [
    locks(
      [ENDS, "$2"],
      ["[name, seconds]", "[name, new Date(Date.now() + seconds * 1000).toISOString()]"],
    ),
  ],
  "wrong-lifetime": [
    locks([SET_TIME, `${SET_TIME} AND token = 1`]),
    locks([ENDS, "expires_at + $2 * interval '1 second'"]),
    locks(["[name, seconds]", "[name, seconds * 1000]"]),
    locks(["[name, seconds]", "[name, 600]"]),
  ],
  "time-spent-waiting": [
    inOneStatement("now()"),
    inOneStatement("clock_timestamp()"),
    locks([ENDS, "now() + $2 * interval '1 second'"]),
  ],
  "token-not-checked": [
    locks(["token = $2 FOR UPDATE", "token >= $2 AND expires_at > now() FOR UPDATE"]),
    locks(["token = $2 FOR UPDATE", "$2 = (SELECT max(token) FROM locks) FOR UPDATE"]),
  ],
  "newest-token-refused": [locks(["$2 FOR UPDATE", "$2 AND expires_at > now() FOR UPDATE"])],
  "fence-left-open": [
    locks([" FOR UPDATE", ""]),
    locks(
      [" FOR UPDATE", ""],
      ["return rows.length", 'await sql.query("LOCK TABLE locks");\nreturn rows.length'],
    ),
  ],
  "lock-not-released": [locks(["SET expires_at = now() WHERE", "SET token = token + 1 WHERE"])],
  "released-for-another": [locks([RELEASE, RELEASE.replace("token =", "token >=")])],
} satisfies WrongPrograms;

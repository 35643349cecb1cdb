import { type Edits, editsOf } from "../../../support/edits.ts";

const [signals, positions, locks] = ["signals.ts", "positions.ts", "locks.ts"].map(editsOf);

export default [
  signals([
    "text: string): Promise<void> {",
    'text: string): Promise<void> { await sql.query("SELECT pg_notify($1, $2)", [channel, text]);',
  ]),
  signals([
    "= tools;",
    `= tools;
    const line = await connect();
    await line.query("LISTEN " + channel);
    catchUp();`,
  ]),
  signals(
    ["const line", "while (!isStopping()) { try { const line"],
    [
      "catchUp();",
      `catchUp();
          await line.ended;
        } catch (error) {
          console.error(error);
        }
        await sleep(PAUSE_MS);
      }`,
    ],
  ),
  positions(["const [row]", 'await sql.query("SELECT 1 FROM chat FOR UPDATE");\nconst [row]']),
  locks([
    "return undefined;",
    `const [row] = await sql.query(
      \`INSERT INTO locks VALUES ($1, 1, now() + $2 * interval '1 second')
      ON CONFLICT (name) DO UPDATE SET token = locks.token + 1, expires_at = now() + $2 * interval '1 second'
      WHERE locks.expires_at <= now() RETURNING token\`,
      [name, seconds],
    );
    return row?.token;`,
  ]),
  locks([
    "return true;",
    `const rows = await sql.query("SELECT token FROM locks WHERE name = $1 FOR UPDATE", [name]);
    return rows[0]?.token === token;`,
  ]),
  locks([
    "Promise<void> {",
    `Promise<void> {
      await sql.query("UPDATE locks SET expires_at = now() WHERE name = $1 AND token = $2", [name, token]);`,
  ]),
] satisfies Edits[];

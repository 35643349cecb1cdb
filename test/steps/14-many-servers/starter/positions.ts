import type { Sql } from "../../shared/chat/service/database.ts";

/** The first thing in each transaction that adds, likes or deletes a message. */
export async function nextPosition(sql: Sql): Promise<number> {
  // TODO 4: this works on a quiet laptop. Under load, position 8 can be committed before 7.
  const [row] = await sql.query<{ position: number }>("SELECT nextval('positions') AS position");
  return row.position;
}

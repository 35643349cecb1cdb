import { randomBytes } from "node:crypto";
import { Postgres } from "../../chat/service/postgres.ts";
import { whyNotAnAddress } from "../../chat/service/postgres-parts.ts";
import { Cannot } from "../cannot.ts";

export interface Schema {
  /** The connections that are made with this see no other schema, and are named after it. */
  url: string;
  /** Ends those connections, as a restart of the database would, and waits until they have gone. */
  cutConnections(): Promise<void>;
  drop(): Promise<void>;
}

/** A connection to the database at `url`. Throws `Cannot` if there is none to be had. */
export async function connectTo(url: string): Promise<Postgres> {
  const problem = whyNotAnAddress(URL.canParse(url) ? url : "");
  if (problem) throw new Cannot(problem);
  const database = new Postgres(url);
  await database.open().catch(async ({ message }) => {
    await database.close();
    throw new Cannot(`${message}\nFix DATABASE_URL, or unset it.`);
  });
  return database;
}

/** An empty schema, so that a check touches nothing else in the database. */
export async function createSchema(database: Postgres): Promise<Schema> {
  const name = `workbook_check_${randomBytes(8).toString("hex")}`;
  await database.query(`CREATE SCHEMA ${name}`).catch(({ message }) => {
    throw new Cannot(`The checks could not make a schema of their own: ${message}`);
  });
  const url = new URL(database.url);
  // Of two settings with one name, the last counts.
  const options = `${url.searchParams.get("options") ?? ""} -c search_path=${name}`;
  url.searchParams.set("options", options.trim());
  url.searchParams.set("application_name", name);

  async function cutConnections(): Promise<void> {
    const cut = `SELECT array_agg(pid)::text AS pids, count(pg_terminate_backend(pid))
      FROM pg_stat_activity WHERE application_name = $1`;
    const [{ pids }] = await database.query(cut, [name]);
    const left = "SELECT 1 FROM pg_stat_activity WHERE pid = ANY($1::int[])";
    while ((await database.query(left, [pids as string])).length > 0);
  }

  async function drop(): Promise<void> {
    // A transaction that was left open would keep its tables from being dropped.
    await cutConnections();
    await database.query(`DROP SCHEMA ${name} CASCADE`);
  }

  await mustLeadTo(name, url.href).catch(async (error) => {
    await drop();
    throw error;
  });
  return { url: url.href, cutConnections, drop };
}

/** A pooler can ignore an address's options. The checks would then write among the real tables. */
async function mustLeadTo(name: string, url: string): Promise<void> {
  const database = await connectTo(url);
  const [{ path }] = await database
    .query("SELECT current_schemas(false)::text AS path")
    .finally(() => database.close());
  if (path === `{${name}}`) return;
  throw new Cannot(
    `The checks will not use ${database.place}. It does not let them choose a schema of their ` +
      "own.\nSet DATABASE_URL to PostgreSQL itself, with no pooler in between, or unset it.",
  );
}

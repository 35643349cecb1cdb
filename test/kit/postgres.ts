import { afterAll, onTestFinished } from "vitest";
import type { Postgres } from "../../shared/chat/service/postgres.ts";
import { Cannot } from "../../shared/workbook/cannot.ts";
import { useCluster } from "../../shared/workbook/postgres/cluster.ts";
import { connectTo, createSchema, type Schema } from "../../shared/workbook/postgres/schema.ts";
import { cannotCheck } from "./blame.ts";
import { atTheEnd } from "./job.ts";

let database: Promise<Postgres> | undefined;
/** The schemas that are being dropped. No verdict waits for that, but the command's end does. */
let dropping: Promise<unknown> = Promise.resolve();

/** A cluster takes a second to make, so one serves every check until the command ends. */
async function open(): Promise<Postgres> {
  const cluster = useCluster();
  const opened = cluster.url.then(connectTo);
  atTheEnd.push(async () => {
    database = undefined;
    await dropping;
    await (await opened.catch(() => undefined))?.close();
    await cluster.stop();
  });
  return opened;
}

/** Without PostgreSQL, the command exits with 2. */
async function newSchema(): Promise<Schema> {
  try {
    database ??= open();
    return await createSchema(await database);
  } catch (error) {
    database = undefined;
    if (error instanceof Cannot) cannotCheck(error.message);
    throw error;
  }
}

function dropSoon(schema: Schema): void {
  dropping = Promise.allSettled([dropping, schema.drop()]).then(() => {});
}

/** An empty schema that lasts for one check. */
export async function ownSchema(): Promise<Schema> {
  const schema = await newSchema();
  onTestFinished(schema.drop);
  return schema;
}

/** Gives a function for one schema, which lasts for all the checks of a file. It is empty at first. */
export function schemaOfFile(): () => Promise<Schema> {
  let schema: Schema | undefined;
  afterAll(() => schema && dropSoon(schema));
  return async () => {
    schema ??= await newSchema();
    // A transaction that one check leaves open must not hold up the next.
    onTestFinished(() => cutAndWait(schema));
    return schema;
  };
}

/** Ends the schema's connections, and waits until the database has let go of each. */
export async function cutAndWait(schema: Schema): Promise<void> {
  const all = await database;
  const name = new URL(schema.url).searchParams.get("application_name");
  const [{ pids }] = await all.query(
    "SELECT array_agg(pid)::text AS pids FROM pg_stat_activity WHERE application_name = $1",
    [name],
  );
  await schema.cutConnections();
  const left = "SELECT 1 FROM pg_stat_activity WHERE pid = ANY($1::int[])";
  while ((await all.query(left, [pids])).length > 0);
}

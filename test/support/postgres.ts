import { afterAll, onTestFinished, type TestContext } from "vitest";
import { STEP_14_MIGRATIONS } from "../../shared/chat/service/postgres-parts.ts";
import { postgresSignals } from "../../shared/chat/service/postgres-signals.ts";
import { sqlStorage } from "../../shared/chat/service/storage.ts";
import { startCluster } from "../../shared/checker/postgres/cluster.ts";
import { findPostgres } from "../../shared/checker/postgres/programs.ts";
import { connectTo, type Schema } from "../../shared/checker/postgres/schema.ts";
import { Schemas } from "../../shared/checker/postgres/schemas.ts";
import { findStep } from "../../shared/checker/steps.ts";
import { migrate } from "../../solutions/12-durable-chat/migrate.ts";
import { inTransaction } from "../../solutions/12-durable-chat/transaction.ts";
import * as pieces from "../../solutions/14-many-servers/signals.ts";
import { needs, needsStep } from "./tools.ts";

// One cluster serves a test file. A hook can be added only while that file loads, so this module
// must not be imported from inside a test.
const schemas = new Schemas();
afterAll(() => schemas.close());

/** An empty schema that lasts for one test. */
export async function ownSchema(): Promise<Schema> {
  const schema = await schemas.create();
  onTestFinished(schema.drop);
  return schema;
}

/** The same, but without PostgreSQL the test is skipped. */
export async function emptySchema(context: TestContext): Promise<Schema> {
  await needsStep(context, findStep(14));
  return ownSchema();
}

/** Step 14's tables and storage, already listening, until the test ends. */
export async function openPostgres(context: TestContext) {
  const schema = await emptySchema(context);
  const database = await connectTo(schema.url);
  const signals = postgresSignals(database, pieces);
  context.onTestFinished(async () => {
    await signals.stop();
    await database.close();
  });
  await migrate(database, STEP_14_MIGRATIONS);
  await new Promise((listening) => {
    signals.listen("messages", listening);
    signals.start();
  });
  return { schema, database, storage: sqlStorage(database, inTransaction, signals) };
}

export function needsPrograms(context: TestContext): string {
  const note = "the tests that start a PostgreSQL of their own. They need its initdb.";
  return needs(context, findPostgres(), note);
}

/** A whole cluster for one test, which may restart it. */
export async function ownCluster(context: TestContext) {
  const cluster = startCluster(needsPrograms(context));
  context.onTestFinished(() => cluster.stop());
  return { ...cluster, url: await cluster.url };
}

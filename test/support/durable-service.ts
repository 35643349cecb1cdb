import { type TestContext, vi } from "vitest";
import { STEP_13_MIGRATIONS } from "../../shared/chat/service/schema.ts";
import { sqlJobStore } from "../../shared/chat/service/sql-job-store.ts";
import { SqlMessageStore } from "../../shared/chat/service/sql-message-store.ts";
import { sqlStorage } from "../../shared/chat/service/storage.ts";
import { migrate } from "../../solutions/12-durable-chat/migrate.ts";
import { durableChat } from "../../solutions/12-durable-chat/on-server.ts";
import { inTransaction } from "../../solutions/12-durable-chat/transaction.ts";
import { eventsAndJobs, JOB_PERMISSIONS } from "../../solutions/13-events-and-jobs/on-server.ts";
import { PASSWORD, peopleAt } from "./signed-in.ts";
import { openSqlite } from "./sqlite.ts";

/** Calls a method by HTTP. Gives its result, or the status if it was refused. */
export const callerAt =
  (url: string, token?: string) =>
  async (method: string, params: object = {}) => {
    const headers = token ? { Authorization: `Bearer ${token}` } : {};
    const { status, body } = await peopleAt(url).person(headers).post(method, params);
    return status === 200 ? body : status;
  };

export async function register(url: string, name: string) {
  const { token } = await callerAt(url)("register", { name, password: PASSWORD });
  return Object.assign(callerAt(url, token), { headers: { Authorization: `Bearer ${token}` } });
}

/** Step 13's service in this process. Its worker is not started. */
export async function serveDurable(context: TestContext, settings = {}, more = []) {
  const database = openSqlite(context);
  const env = { LOG_CALLS: "0", PASSWORD_COST: "2", RATE_LIMIT: "0", ...settings };
  for (const [name, value] of Object.entries(env)) vi.stubEnv(name, value);
  const log = vi.spyOn(console, "log").mockImplementation(() => {});
  const storage = sqlStorage(database, inTransaction);
  const [store, jobs] = [new SqlMessageStore(storage), sqlJobStore(storage)];
  // The service would otherwise take over this process's signals.
  const on = vi.spyOn(process, "on").mockReturnValue(process);
  const page = new URL(import.meta.url);
  const service = durableChat({ page, storage, store, permissions: [...JOB_PERMISSIONS, ...more] });
  on.mockRestore();
  const worker = eventsAndJobs(service, storage, jobs);

  await migrate(database, STEP_13_MIGRATIONS);
  await store.open();
  const url = `http://127.0.0.1:${await service.listen(0)}`;
  context.onTestFinished(async () => {
    await worker.stop();
    for (const connection of service.connections) connection.cut();
    service.server.closeAllConnections();
    await service.stop();
    vi.unstubAllEnvs();
    log.mockRestore();
  });
  return { url, service, storage, store, jobs, worker };
}

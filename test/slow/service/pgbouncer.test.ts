import { spawn } from "node:child_process";
import { once } from "node:events";
import { chmodSync, existsSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, type TestContext, test } from "vitest";
import {
  createSchema,
  connectTo as openDatabase,
} from "../../../shared/checker/postgres/schema.ts";
import { findStep } from "../../../shared/checker/steps.ts";
import { ownCluster } from "../../support/postgres.ts";
import { scratchFolder } from "../../support/programs.ts";
import { freePort } from "../../support/raw-wire.ts";
import { connectTo, postTo, runSolution, until } from "../../support/running-service.ts";
import { needs, onPath } from "../../support/tools.ts";

/** The address of a new cluster, behind a PgBouncer in session mode with its usual settings. */
async function behindPgBouncer(context: TestContext, more = ""): Promise<string> {
  // Debian keeps it off the PATH of ordinary users.
  const found = onPath("pgbouncer") ?? ["/usr/sbin/pgbouncer"].find(existsSync);
  const program = needs(context, found, "the test behind PgBouncer. It needs pgbouncer.");
  const url = new URL((await ownCluster(context)).url);
  const port = await freePort();
  const folder = scratchFolder({ "users.txt": `"${url.username}" "${url.password}"\n` });
  const settings = [
    "[databases]",
    `postgres = host=127.0.0.1 port=${url.port}`,
    "[pgbouncer]",
    "pool_mode = session",
    "listen_addr = 127.0.0.1",
    `listen_port = ${port}`,
    "unix_socket_dir =",
    "auth_type = scram-sha-256",
    "auth_file = users.txt",
    more,
    // It refuses to run as root.
    process.getuid?.() === 0 ? "user = nobody" : "",
  ];
  writeFileSync(join(folder, "pgbouncer.ini"), `${settings.join("\n")}\n`);
  chmodSync(folder, 0o755);

  const child = spawn(program, ["pgbouncer.ini"], { cwd: folder });
  const exited = once(child, "exit");
  context.onTestFinished(async () => {
    child.kill("SIGKILL");
    await exited;
  });
  let printed = "";
  child.stderr.on("data", (bytes) => {
    printed += bytes;
  });
  await until(() => {
    if (child.exitCode !== null) throw new Error(`PgBouncer ended:\n${printed}`);
    return printed.includes("process up");
  });
  url.port = `${port}`;
  return url.href;
}

test("behind PgBouncer in session mode, two servers are one chat, with their limits", async (context) => {
  const DATABASE_URL = await behindPgBouncer(context);
  const [a, b] = await Promise.all([1, 2].map(() => runSolution(findStep(14), { DATABASE_URL })));
  const ben = await connectTo(b.url);
  await ben.next("history");
  await postTo(`${a.url}/message`, { user: "Ana", message: "Through the pooler" });
  expect((await ben.next("new-message")).message.message).toBe("Through the pooler");

  const database = await openDatabase(DATABASE_URL);
  context.onTestFinished(() => database.close());
  const limits = await database.query(
    `SELECT current_setting('lock_timeout') AS lock,
     current_setting('idle_in_transaction_session_timeout') AS idle`,
  );
  expect(limits).toEqual([{ lock: "10s", idle: "5s" }]);
});

test("the checks refuse a pooler that would lead them to the real tables", async (context) => {
  const url = await behindPgBouncer(context, "ignore_startup_parameters = options");
  const database = await openDatabase(url);
  context.onTestFinished(() => database.close());

  await expect(createSchema(database)).rejects.toThrow("a schema of their own");
  expect(await database.query("SELECT 1 FROM pg_namespace WHERE nspname ~ 'check'")).toEqual([]);
});

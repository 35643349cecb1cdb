// Step 14's commands, whole, on a PostgreSQL of their own.
import { chmodSync, mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, test } from "vitest";
import { ROOT } from "../../../shared/checker/paths.ts";
import { connectTo as openDatabase } from "../../../shared/checker/postgres/schema.ts";
import { needsPrograms, ownCluster } from "../../support/postgres.ts";
import { isRunning } from "../../support/processes.ts";
import { connectTo, postTo, until } from "../../support/running-service.ts";
import { Command, run } from "../../support/workbook-copy.ts";

test.for(["SIGINT", "SIGKILL"] as const)(
  "step 14 serves one chat at two addresses, and leaves nothing after %s",
  async (signal, context) => {
    needsPrograms(context);
    const temporary = mkdtempSync(join(tmpdir(), "Zoë's temp "));
    // Under root, PostgreSQL runs as another user.
    chmodSync(temporary, 0o755);
    context.onTestFinished(() => rmSync(temporary, { recursive: true, force: true }));
    const env = { DATABASE_URL: "", TMPDIR: temporary, TEMP: temporary };
    const command = new Command(ROOT, ["step", "14", "solution"], env);

    const shown = await command.printed(/Step 14: passed/);
    const [, a, b] = /Serving: (\S+) and (\S+) /.exec(shown);
    const ben = await connectTo(b);
    await ben.next("history");
    await postTo(`${a}/message`, { user: "Ana", message: "Hello" });
    expect((await ben.next("new-message")).message.message).toBe("Hello");

    const clusters = () => readdirSync(temporary).filter((name) => name.includes("postgres"));
    const pids = clusters().map((name) =>
      Number.parseInt(readFileSync(join(temporary, name, "data", "postmaster.pid"), "utf8"), 10),
    );
    expect(pids.filter(isRunning)).not.toEqual([]);
    command.child.kill(signal);
    await command.exitCode;
    await until(() => clusters().length === 0 && !pids.some(isRunning));
  },
);

test("with DATABASE_URL, the commands touch no table of another program", async (context) => {
  const { url } = await ownCluster(context);
  const database = await openDatabase(url);
  context.onTestFinished(() => database.close());
  await database.query("CREATE TABLE messages (body TEXT); INSERT INTO messages VALUES ('mine')");
  const heard: string[] = [];
  const line = await database.openLine((text) => heard.push(text));
  await line.query(`LISTEN ${database.channel}`);
  const everything = async () => [
    await database.query("SELECT nspname FROM pg_namespace ORDER BY 1"),
    await database.query("SELECT relname FROM pg_class ORDER BY 1"),
    await database.query("SELECT * FROM messages"),
  ];
  const before = await everything();

  const env = { DATABASE_URL: url, POSTGRES_BIN: ROOT };
  const { code, stdout } = await run(ROOT, ["test", "14", "solution"], env);

  expect(code, stdout).toBe(0);
  expect(await everything()).toEqual(before);
  expect(heard).toEqual([]);

  const served = await run(ROOT, ["step", "14", "solution"], env);
  expect([served.code, served.stdout]).toEqual([2, expect.not.stringContaining("passed")]);
  expect(served.stderr).toMatch(/will not use.*"messages"/s);
  expect(await everything()).toEqual(before);
});

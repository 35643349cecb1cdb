import { expect, test } from "vitest";
import { ROOT } from "../../../shared/checker/paths.ts";
import { connectTo } from "../../../shared/checker/postgres/schema.ts";
import { emptySchema } from "../../support/postgres.ts";
import { run } from "../../support/workbook-copy.ts";

const NO_POSTGRES = { DATABASE_URL: "", POSTGRES_BIN: ROOT };

test.for(["step", "test"])("%s 14 without PostgreSQL says how to get one", async (command) => {
  const { code, stderr } = await run(ROOT, [command, "14", "solution"], NO_POSTGRES);

  expect(stderr).toContain("sudo apt install postgresql");
  expect(code).toBe(2);
});

test("an address that does not work is explained, without its password", async (context) => {
  const url = new URL((await emptySchema(context)).url);
  url.searchParams.set("options", "-c search_path=no_such_schema");
  await expect(connectTo(url.href)).rejects.toThrow("No schema");
  await expect(connectTo("localhost:5432")).rejects.toThrow("must be like postgres://");

  url.pathname = "/no_such_database";
  const { name, message } = await connectTo(url.href).catch((error) => error);
  expect([name, message]).toEqual(["Cannot", expect.stringContaining("no_such_database")]);
  expect(message).not.toContain(url.password || "@");
});

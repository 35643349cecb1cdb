import request from "supertest";
import { describe, expect, test } from "vitest";
import { whyNoSqlite } from "../../shared/chat/service/libsql.ts";
import {
  blame,
  cannotCheck,
  checkStep,
  hasNoTypeErrors,
  start,
} from "../../shared/checker/scenarios/kit.ts";
import { checkMigrations } from "../../shared/checker/scenarios/service/migration-checks.ts";
import { adviseOnParts, checkParts } from "../../shared/checker/scenarios/service/part-checks.ts";
import { buildsOn } from "../../shared/checker/scenarios/service/prerequisites.ts";
import { checkTransactions } from "../../shared/checker/scenarios/service/transaction-checks.ts";
import { startTrials } from "../../shared/checker/scenarios/service/trial.ts";

checkStep(import.meta.filename);

const trials = () => startTrials("durable-trials.ts", ["transaction.ts", "migrate.ts", "parts.ts"]);

describe("basics", () => {
  test("your three files load", async () => {
    if (whyNoSqlite()) cannotCheck(whyNoSqlite());
    expect(await trials()).toBeTypeOf("function");
  });
});

describe("inTransaction", () => checkTransactions(trials));

describe("migrate", () => checkMigrations(trials));

describe("startParts", () => checkParts(trials));

test("has its messages, likes, retry keys and cursors after a restart", async (context) => {
  buildsOn(context);
  const app = await start({ env: { LOG_CALLS: "0" } });
  const call = async (method: string, params: object) =>
    (await app.reply(request(app.url).post(`/call/${method}`).send(params))).body ?? {};
  const first = { user: "Ana", message: "Before", key: "one" };
  const { id } = await call("send-message", first);
  await call("react", { id, reaction: "like" });
  const { cursor } = await call("history", {});

  await app.restart();
  await call("send-message", first);
  await call("send-message", { user: "Ana", message: "After" });
  const list = async (params: object) =>
    (await call("history", params)).messages?.map(
      (each) => `${each.message} (likes: ${each.likes})`,
    );
  const found = { all: await list({}), sinceTheCursor: await list({ since: cursor }) };

  app.tried = "Sent and liked a message, restarted the server, sent it again, and sent another.";
  const wanted = {
    all: ["Before (likes: 1)", "After (likes: 0)"],
    sinceTheCursor: ["After (likes: 0)"],
  };
  const shown = ({ all, sinceTheCursor }) =>
    `The history: ${all?.join(", ")}\nSince the old cursor: ${sinceTheCursor?.join(", ")}`;
  const kept = blame("forgotten-on-restart", shown(wanted), shown(found));
  expect(found, kept).toEqual(wanted);
});

describe("advice", () => {
  adviseOnParts(trials);

  test("has no type errors", hasNoTypeErrors);
});

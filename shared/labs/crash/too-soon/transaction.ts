// A real transaction, whose actions do not wait for the commit.
import { inTransaction as correct } from "../../../../solutions/12-durable-chat/transaction.ts";
import type { InTransaction } from "../../../chat/service/database.ts";

export const inTransaction: InTransaction = (database, work) =>
  correct(database, (sql) => work(sql, (action) => action()));

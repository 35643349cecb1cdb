import { notify } from "#learner/14-many-servers/signals.ts";
import type { Sql } from "../../../../shared/chat/service/database.ts";
import {
  expectThat,
  inWords,
  isSame,
  trying,
} from "../../../../shared/checker/scenarios/trials/kit.ts";
import { begin, database, resultOf } from "./connections.ts";

const PLAIN = "accounts ana";
const hears = (texts: string[]) => `A listener hears ${inWords(texts.map((text) => `"${text}"`))}.`;

export async function sendsAtCommit(): Promise<void> {
  const arrived: string[] = [];
  await database.open();
  const line = await database.openLine((text) => arrived.push(text));
  await line.query(`LISTEN ${database.channel}`);

  async function expectHeard(text: string, how = "COMMIT"): Promise<void> {
    trying(`BEGIN, notify with the text "${text}", ${how}.`);
    const { run, end, giveBack } = await begin();
    let isPasted = false;
    const watch = (sql: Sql): Sql => ({
      query(statement, values) {
        isPasted ||= `${statement}`.includes("accounts");
        return sql.query(statement, values);
      },
    });
    const ended = await run((sql) => notify(watch(sql), database.channel, text)).end;
    await end(how);
    giveBack();
    // Notifications arrive in the order of their commits, so after this one, none is on its way.
    await line.query("SELECT pg_notify($1, 'end')", [database.channel]);
    while (arrived.at(-1) !== "end") await line.query("SELECT 1");

    if (text === PLAIN || !isPasted) resultOf(ended, "notify");
    const [heard, wanted] = [arrived.splice(0).slice(0, -1), how === "COMMIT" ? [text] : []];
    const cause = {
      "signal-before-commit": how !== "COMMIT",
      "signal-not-sent": text === PLAIN,
      "text-in-sql": isPasted,
    };
    expectThat(isSame(heard, wanted), cause, hears(wanted), ended.error ?? hears(heard));
  }

  await expectHeard(PLAIN);
  await expectHeard(PLAIN, "ROLLBACK");
  await expectHeard("accounts o'neil d'arc");
  await expectHeard('accounts "Zoë" \\ $$ $1 ');
  await expectHeard("");
}

import { STEP_14_MIGRATIONS } from "../../../../shared/chat/service/postgres-parts.ts";
import { forgiveUnawaited, serveTrials } from "../../../../shared/checker/scenarios/trials/kit.ts";
import { database } from "./connections.ts";
import * as listener from "./listener.ts";
import * as lock from "./lock.ts";
import * as notify from "./notify.ts";
import * as positions from "./positions.ts";

/** Making all the tables would take longer than a check. No message is there, as in a new chat. */
const TABLES = STEP_14_MIGRATIONS.flat()
  .filter((each) => /EXISTS (chat|messages|changes) |TABLE locks|CREATE SEQUENCE/.test(each))
  .map((each) => each.replace("REFERENCES messages (id)", ""));

/** The checks share their tables. Whichever comes first makes them, and each finds no locks. */
const PREPARE = `DO $$ BEGIN
  IF to_regclass('locks') IS NULL THEN
    ${TABLES.join(";")};
    INSERT INTO chat VALUES (1, 'chat', 0);
  END IF;
  DELETE FROM locks;
END $$`;

const trials = { notify, listener, positions, lock };
export type Trials = typeof trials;
if (database.url) await database.query(PREPARE);
forgiveUnawaited();
serveTrials(trials);

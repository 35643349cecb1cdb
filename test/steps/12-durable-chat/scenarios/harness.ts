import { forgiveUnawaited, serveTrials } from "../../../../shared/checker/scenarios/trials/kit.ts";
import * as migrations from "./migrations.ts";
import * as parts from "./parts.ts";
import * as transactions from "./transactions.ts";

const trials = { transactions, migrations, parts };
export type Trials = typeof trials;
forgiveUnawaited();
serveTrials(trials);

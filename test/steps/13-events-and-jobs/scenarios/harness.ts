import { forgiveUnawaited, serveTrials } from "../../../../shared/checker/scenarios/trials/kit.ts";
import * as bus from "./bus.ts";
import * as effects from "./effects.ts";
import * as worker from "./worker.ts";

const trials = { bus, worker, effects };
export type Trials = typeof trials;
forgiveUnawaited();
serveTrials(trials);

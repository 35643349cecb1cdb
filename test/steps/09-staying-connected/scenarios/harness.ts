import {
  inPage,
  serveTrials,
  steady,
  unawaitedAsSlip,
} from "../../../../shared/checker/scenarios/trials/kit.ts";
import * as backoff from "./backoff.ts";
import * as outbox from "./outbox.ts";

const trials = { backoff, outbox };
export type Trials = typeof trials;
serveTrials(trials, steady, inPage, unawaitedAsSlip);

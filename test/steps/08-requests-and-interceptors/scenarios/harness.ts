import {
  serveTrials,
  steady,
  unawaitedAsSlip,
} from "../../../../shared/checker/scenarios/trials/kit.ts";
import * as chain from "./chain.ts";
import * as endings from "./endings.ts";
import * as requests from "./requests.ts";

const trials = { chain, requests, endings };
export type Trials = typeof trials;
serveTrials(trials, steady, unawaitedAsSlip);

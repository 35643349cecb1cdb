import { serveTrials, steady } from "../../../../shared/checker/scenarios/trials/kit.ts";
import * as broadcast from "./broadcast.ts";
import * as presence from "./presence.ts";
import * as rooms from "./rooms.ts";
import * as ticks from "./ticks.ts";

const trials = { rooms, presence, ticks, broadcast };
export type Trials = typeof trials;
serveTrials(trials, steady);

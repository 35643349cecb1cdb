import "./crypto-spies.ts";
import { serveTrials, steady } from "../../../../shared/checker/scenarios/trials/kit.ts";
import { spying } from "./crypto-spies.ts";
import * as guard from "./guard.ts";
import * as passwords from "./passwords.ts";
import * as rules from "./rules.ts";
import * as sessions from "./sessions.ts";

const trials = { passwords, sessions, guard, rules };
export type Trials = typeof trials;
serveTrials(trials, steady, spying);

// Node runs this first in each Node process that a checked server starts.
import { guardNetwork } from "./network-guard.ts";
import { REACH_VARIABLE, type Reach } from "./reach.ts";

const reach: Reach | undefined = JSON.parse(process.env[REACH_VARIABLE] ?? "null") ?? undefined;
guardNetwork(() => reach);

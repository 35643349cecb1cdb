// A page that names a port works only if that is the port which the learner sees.
import { chosenPort, USUAL_PORT } from "../../checker/subject/given.ts";
import { StateFile } from "./state.ts";

const record = () => new StateFile<{ pid: number; port: number; isUsual: boolean }>("serving");

let served: number | undefined;

/** Lets this command, and those in other terminals, know where `npm run step` is serving. */
export function announcePort(port: number): void {
  served = port;
  record().write({ pid: process.pid, port, isUsual: !process.env.PORT });
}

/** The port of a running `npm run step`, or else `PORT`, or else the last that it took by itself. */
export function portInUse(): number {
  if (served) return served;
  const last = record().read();
  try {
    if (last && process.kill(last.pid, 0)) return last.port;
  } catch {
    // That command has ended.
  }
  return chosenPort() ?? (last?.isUsual ? last.port : USUAL_PORT);
}

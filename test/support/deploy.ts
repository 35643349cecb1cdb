import { findStep } from "../../shared/checker/steps.ts";
import { freePort } from "./raw-wire.ts";
import { runSolution } from "./running-service.ts";

/** Runs a solution with no workbook around it. `start` runs it again, and gives a new `stop`. */
export async function deploy(number: number) {
  const PORT = `${await freePort()}`;
  async function start() {
    const { child, exited } = await runSolution(findStep(number), { PORT });
    return () => child.kill() && exited;
  }
  return { url: `http://localhost:${PORT}`, start, stop: await start() };
}

import { Cannot } from "../../checker/cannot.ts";
import { allSteps, findStep, type Step } from "../../checker/steps.ts";
import { firstUnfinished } from "../check/progress.ts";
import { leaveWithNpm, onLeave, unlessLeaving } from "../process/leave.ts";
import { listenForKeys } from "../serve/keys.ts";
import { Served } from "../serve/served.ts";
import { StepSession } from "../serve/step-session.ts";

export default async function serveStep(number?: string, which?: string): Promise<void> {
  if (number === "solution" && which === undefined) return serveStep(undefined, number);
  if (which !== undefined && which !== "solution") {
    throw new Cannot(`After the step, only the word solution may follow, not "${which}".`);
  }
  if (process.env.npm_lifecycle_event === "step") leaveWithNpm();
  const step = number === undefined ? await chooseStep() : findStep(number);
  const served = new Served();
  onLeave(() => served.stop());
  await unlessLeaving(served.prepare(step));
  const session = new StepSession(step, which, served);
  listenForKeys((key) => void session.press(key));
  session.start();
  await new Promise(() => {});
}

async function chooseStep(): Promise<Step> {
  const step = await firstUnfinished();
  if (!step) console.log("Every step has passed. This is the last one.");
  return step ?? (allSteps().at(-1) as Step);
}

import { readdirSync } from "node:fs";
import { join } from "node:path";
import { Cannot } from "./cannot.ts";
import { ROOT } from "./paths.ts";

export interface Step {
  number: number;
  /** The folder's name, such as `03-websocket-chat`. */
  name: string;
  /** The learner's folder. */
  folder: string;
  solution: string;
  /** An untouched copy of the learner's folder, but for its lesson. */
  starter: string;
  /** All that judges and guides it. */
  checks: string;
  testFile: string;
}

/** Every step, in order. They are read from `solutions/`, since a learner may delete a folder. */
export function allSteps(): Step[] {
  return readdirSync(join(ROOT, "solutions"))
    .filter((name) => /^\d\d-[a-z-]+$/.test(name))
    .sort()
    .map((name) => ({
      number: Number.parseInt(name, 10),
      name,
      folder: join(ROOT, "steps", name),
      solution: join(ROOT, "solutions", name),
      starter: join(ROOT, "test", "steps", name, "starter"),
      checks: join(ROOT, "test", "steps", name),
      testFile: join(ROOT, "test", "steps", name, "checks.test.ts"),
    }));
}

/** The step that `3`, `03` or a folder's name means. */
export function findStep(word: string | number): Step {
  const steps = allSteps();
  const name = `${word}`.replace(/^(\.[\\/])?steps[\\/]|[\\/]$/g, "");
  const step = steps.find((each) =>
    /^\d+$/.test(name)
      ? each.number === Number(name)
      : [each.name, each.name.slice(3)].includes(name),
  );
  if (step) return step;
  const list = steps.map((each) => `  ${`${each.number}`.padStart(2)}  ${each.name.slice(3)}`);
  throw new Cannot(`There is no step "${word}". The steps are:\n\n${list.join("\n")}`);
}

import { readdirSync } from "node:fs";
import { join } from "node:path";
import { Cannot } from "../checker/cannot.ts";
import { ROOT } from "../checker/paths.ts";

/**
 * The default export of a file `NAME.lab.ts` in this folder, which is all that adds a lab. For its
 * `run`, tools/bench.ts has a server, a relay and clients, and tools/own-code.ts a learner's file.
 */
export interface Lab<Result = unknown> {
  /** One line for the list of labs, of at most 60 characters. */
  summary: string;
  /** What is about to happen: enough to make a prediction from. */
  setting: string;
  prediction: {
    question: string;
    choices: string[];
    /** The choice that this run bore out, or undefined if it bore out none. */
    outcome(result: Result): string | undefined;
  };
  /** What this computer lacks, if it cannot run the experiment. */
  whyNotHere?(): string | undefined;
  /** Runs the experiment. What it gives is printed by `--json`. */
  run(): Promise<Result>;
  /** The charts and what they say, already fitted to 80 columns. */
  show(result: Result): string[];
  /** How the figures were got, and what they leave out. */
  method: string;
  /** The lesson and the worked answers of each must name the lab's command. */
  feeds: { step: number; question: number }[];
}

export function labNames(): string[] {
  return readdirSync(join(ROOT, "shared", "labs"))
    .flatMap((file) => /^([a-z-]+)\.lab\.ts$/.exec(file)?.[1] ?? [])
    .sort();
}

export async function loadLab(name: string): Promise<Lab> {
  const names = labNames();
  if (!names.includes(name)) {
    throw new Cannot(`There is no lab ${JSON.stringify(name)}. The labs are: ${names.join(", ")}.`);
  }
  return (await import(`./${name}.lab.ts`)).default;
}

// The other end of trials-of.ts. This runs in the process that holds the learner's code.
// A trial imports that code as "#learner/STEP/FILE". For the type checker, that is the solution.
import { appendFileSync } from "node:fs";
import express from "express";
import { type Blame, Failure, type MistakeId } from "../../finding.ts";
import { takeSlip } from "./endings.ts";
import { atWork, type Surroundings } from "./surroundings.ts";

type Part = (earlier: never) => unknown;

/**
 * A trial is one function, or a list of them. Each of a list runs after a restart, so it meets none
 * of the learner's variables, and is given what the one before it returned, by way of JSON.
 */
export type Topics = Record<string, Record<string, Part | Part[]>>;

export interface Reply {
  found?: Blame;
  gave?: unknown;
  isLast?: boolean;
}

/** What the checker must know even if the trial never replies. */
export interface Notes {
  tried?: string;
  ifItThrows?: MistakeId;
  problem?: string;
  task?: number;
}

let notesFile = "";

/** Written at once, since the very next line may crash or never end. */
function note(notes: Notes): void {
  appendFileSync(notesFile, `${JSON.stringify(notes)}\n`);
  void atWork(Promise.resolve());
}

/** Says what is tried from here on, and the mistake that it is if the learner's code then throws. */
export const trying = (tried: string, ifItThrows: MistakeId = null): void =>
  note({ tried, ifItThrows });

/** Begins a piece of advice: what is wrong if it fails. */
export const orElse = (problem: string): void => note({ problem });

/** For a failure that belongs to another task than its check does. */
export const blameTask = (task: number): void => note({ task });

export function serveTrials(topics: Topics, ...around: Surroundings[]): void {
  const app = express();
  app.post("/:topic/:name/:part", express.json(), async (req, res) => {
    const { topic, name, part } = req.params;
    const [run, next] = [topics[topic][name]].flat().slice(Number(part));
    notesFile = req.body.notesFile;
    const undo = around.map((change) => change());
    let reply: Reply;
    try {
      reply = { gave: await run(req.body.earlier as never), isLast: !next };
    } catch (error) {
      if (!(error instanceof Failure)) throw error;
      reply = { found: error.blame };
    } finally {
      for (const each of undo) each();
    }
    // A slip explains whatever else was found. Thrown, it is shown with its line.
    const slip = takeSlip();
    if (slip) throw slip;
    res.json(reply);
  });
  app.listen(process.env.PORT);
}

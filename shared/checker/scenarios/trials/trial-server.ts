import express from "express";
import { takeSlip } from "./endings.ts";
import type { Surroundings } from "./surroundings.ts";

export * from "./endings.ts";
export { aMoment, type Surroundings } from "./surroundings.ts";

/** Answers `POST /NAME` with what the trial of that name returns. */
export function serveTrials(
  trials: Record<string, (plan: never) => unknown>,
  ...around: Surroundings[]
): void {
  const app = express();
  app.post("/:trial", express.json(), async (req, res) => {
    const undo = around.map((change) => change());
    try {
      const seen = await trials[req.params.trial](req.body as never);
      // A slip explains whatever else was seen. Thrown, it is shown with its line.
      const slip = takeSlip();
      if (slip) throw slip;
      res.json(seen);
    } finally {
      for (const each of undo) each();
    }
  });
  app.listen(process.env.PORT);
}

import { existsSync } from "node:fs";
import { join } from "node:path";
import { readText } from "../../chat/text-file.ts";
import type { Step } from "../../checker/steps.ts";
import { NEEDS_FILE } from "../../checker/subject/folder.ts";

export interface Needs {
  /** How many copies of the server `npm run step` runs. */
  servers: number;
  /** Its servers are given a PostgreSQL, as DATABASE_URL. */
  postgres: boolean;
  /** The address that each of two people opens. A step with no page has none. */
  pages: string[];
}

/** What a step needs to be served. A solution's folder may say so, in needs.json. */
export function needsOf(step: Step): Needs {
  const file = join(step.solution, NEEDS_FILE);
  return {
    servers: 1,
    postgres: false,
    pages: ["/", "/"],
    ...(existsSync(file) && JSON.parse(readText(file))),
  };
}

// An update only ever goes to a higher version. Of two copies with the same one, either may be older.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { SetUpProblem } from "../problems.js";
import { readJson, releaseIn } from "../release.js";

/** What there is to tell. It outlives a run that is killed, and goes once it has been told. */
export const RECORD = ".workbook/update.json";

const { compare } = new Intl.Collator("en", { numeric: true });

/**
 * Refuses an older version. For the same one it says so, and gives false, unless an update to that
 * one did not finish.
 * @param {string} target
 * @param {string} offered
 */
export function isDue(target, offered) {
  const record = join(target, RECORD);
  const isBegun = existsSync(record);
  const { version } = releaseIn(target);
  const [, reached] = [version, isBegun ? readJson(record).to : version].sort(compare);
  const order = compare(offered, reached);
  if (order < 0) {
    throw new SetUpProblem(
      `That copy is version ${offered}, which is older than this workbook's ${reached}.\nNothing was changed.`,
    );
  }
  if (order > 0 || isBegun) return true;
  console.log(`This workbook already has version ${reached}, so nothing was changed.`);
  return false;
}

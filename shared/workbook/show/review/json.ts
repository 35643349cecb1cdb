import type { ReviewedApp } from "../../review/app.ts";
import { checkAsJson } from "../verdict.ts";

export function reviewAsJson({
  path,
  folder,
  found,
  notes,
  leftOut = [],
  steps,
  error,
}: ReviewedApp) {
  const judged = steps?.map(({ step, passed, checks }) => {
    return { step, passed, checks: checks.map((check) => checkAsJson(check, folder)) };
  });
  return { path, found, notes: [...notes, ...leftOut], steps: judged, error };
}

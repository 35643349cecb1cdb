import { join } from "node:path";
import { afterAll, onTestFinished } from "vitest";
import { Check } from "../../shared/checker/run/check.ts";
import { Resources } from "../../shared/checker/run/resources.ts";
import { Run } from "../../shared/checker/run/run.ts";
import { subjectOf } from "../../shared/checker/subject/given.ts";
import type { Subject } from "../../shared/checker/subject/subject.ts";

/** Gives a way to start a folder's `server.js` as a check would, until `finished` says. */
export function simulation() {
  const resources = new Resources();
  afterAll(() => resources.close());
  return (folder: string, more: Partial<Subject> = {}, finished = onTestFinished): Check => {
    const subject = { ...subjectOf("path", join(folder, "server.js"), folder), ...more };
    const check = new Check(new Run(subject, resources));
    finished(async () => {
      await check.end();
      await check.run.end();
    });
    return check;
  };
}

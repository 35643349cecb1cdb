import { join } from "node:path";
import { afterAll, onTestFinished } from "vitest";
import { Check } from "../../shared/checker/run/check.ts";
import { Resources } from "../../shared/checker/run/resources.ts";
import { Run } from "../../shared/checker/run/run.ts";
import type { Files } from "../../shared/checker/subject/folder.ts";
import { subjectOf } from "../../shared/checker/subject/given.ts";
import { elsewhere } from "./checking.ts";

/** Gives a check of an app in its own shape. Its servers are the files named `server*`, in order. */
export function useOwnShape() {
  const resources = new Resources();
  afterAll(() => resources.close());
  return (files: Files, changes = {}): Check => {
    const folder = elsewhere(files);
    const servers = Object.keys(files)
      .filter((name) => /(^|\/)server[\w-]*\.[cm]?js$/.test(name))
      .map((name, i) => ({
        entry: join(folder, name),
        root: join(folder, name, ".."),
        port: 3000 + i,
      }));
    const usual = subjectOf("path", servers[0].entry, folder);
    const check = new Check(
      new Run({ ...usual, servers, isOwnShape: true, ...changes }, resources),
    );
    onTestFinished(async () => {
      await check.end();
      await check.run.end();
    });
    return check;
  };
}

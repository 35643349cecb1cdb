import type { AppOptions } from "../run/app.ts";
import { startBesideNode } from "../run/node-start.ts";
import { unlistedPackages } from "../run/unlisted.ts";
import { showObjections } from "../subject/type-check.ts";
import { blame, type Check, expect } from "./kit.ts";

export async function startsAndListens(check: Check, options?: AppOptions): Promise<void> {
  const { run, subject } = check;
  const askNode = await startBesideNode(check, options);
  const program = await run.program(subject.servers[0].entry, {});
  run.restOfStart = async () =>
    (await askNode()) ?? (subject.kind === "path" ? unlistedPackages(program) : undefined);
}

export async function hasNoTypeErrors(check: Check): Promise<void> {
  check.orElse("TypeScript found a problem in your code");
  if (check.subject.kind !== "step") check.notApplicable("only for code in steps/");
  const errors = await check.run.objections();
  const got = showObjections(errors, 3);
  expect(errors, blame("type-error", "no type error", got)).toEqual([]);
}

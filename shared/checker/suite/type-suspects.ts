// Which of TypeScript's objections may be the cause of a failure. The others are only advice.
import { existsSync } from "node:fs";
import { join, relative } from "node:path";
import { readText } from "../../chat/text-file.ts";
import type { Finding } from "../finding.ts";
import type { App, AppOptions } from "../run/app.ts";
import { Check } from "../run/check.ts";
import type { Run } from "../run/run.ts";
import { allSteps } from "../steps.ts";
import type { Place } from "../subject/places.ts";
import type { Objection } from "../subject/type-check.ts";

/** A check that is played again, with coverage. It shares nothing with the run's other checks. */
class Replay extends Check {
  override async start(options?: AppOptions): Promise<App> {
    const app = await super.start(options);
    // What runs at the start is on every check's path, and so tells nothing.
    await app.server.process?.call("observe", "begin");
    return app;
  }

  override once<Args extends unknown[], T>(
    play: (check: Check, ...args: Args) => Promise<T>,
    ...args: Args
  ): Promise<T> {
    return play(this, ...args);
  }

  override schema(): never {
    this.notRun("A database keeps what the first play did.");
  }

  /** The lines that the last server ran, and those in the stack of a crash or of a page's error. */
  async linesSeen(): Promise<Place[]> {
    const { app } = this;
    if (!app) return [];
    await app.settle().catch(() => {});
    const { process } = app.server;
    const seen = await process?.call("observe", "end").catch(() => undefined);
    const lines = app.server.linesIn(seen?.coverage ?? process?.exit?.stack);
    for (const page of app.pages) {
      const stacks = (await page.observe()).errors.map(({ stack }) => stack).join("\n");
      lines.push(...page.places.flatMap((each) => each.framesIn(stacks)).map(({ place }) => place));
    }
    return lines;
  }
}

/** A missing guard is a suspect only where the run met a value that was not there, or threw. */
function mayCause({ asksFor }: Objection, { got, thrown }: Finding): boolean {
  if (asksFor === "guard") return Boolean(thrown) || /undefined|null|NaN|TypeError/.test(got);
  return asksFor === "mending";
}

/** `carry` brings files from the step before, so any step's starter counts. */
function isAsGiven(folder: string, file: string): boolean {
  const textOf = (path: string): string => readText(path).replaceAll("\r\n", "\n");
  return allSteps()
    .map(({ starter }) => join(starter, relative(folder, file)))
    .some((starter) => existsSync(starter) && textOf(starter) === textOf(file));
}

/** Only a check that fails beside such an objection is played twice, so a pass costs nothing. */
export async function typeSuspects(
  run: Run,
  scenario: (check: Check) => unknown,
  finding: Finding,
): Promise<Objection[]> {
  const suspects = (await run.objections()).filter(
    (each) => mayCause(each, finding) && !isAsGiven(run.subject.folder, each.file),
  );
  const lines = finding.at ? [finding.at] : [];
  // A program that had to be stopped would take seconds to stop again.
  if (suspects.length > 0 && !run.halted) {
    const replay = new Replay(run);
    await (async () => scenario(replay))().catch(() => {});
    lines.push(...(await replay.linesSeen().catch(() => [])));
    await replay.end();
  }
  return suspects.filter(({ file, line }) =>
    lines.some((at) => at.file === file && at.line === line),
  );
}

// Asks V8 which of the program's code has run. That slows a process, so it is only done on request.
import { existsSync, readFileSync } from "node:fs";
import { Session } from "node:inspector/promises";

const session = new Session();

/** A function that has run before this counts as a whole. Any other counts branch by branch. */
export async function beginCoverage(): Promise<void> {
  session.disconnect();
  session.connect();
  await session.post("Profiler.enable");
  await session.post("Profiler.startPreciseCoverage", { callCount: true, detailed: true });
}

/** The position of each word of the newest program that has run, as a stack trace would give it. */
export async function endCoverage(): Promise<string> {
  const { result } = await session.post("Profiler.takePreciseCoverage");
  session.disconnect();
  const [script] = result
    .filter(({ url }) => /program-\d+\.mjs$/.test(url) && existsSync(new URL(url)))
    .sort((a, b) => Number(b.scriptId) - Number(a.scriptId));
  if (!script) return "";
  const code = readFileSync(new URL(script.url), "utf8");
  const hasRun = new Uint8Array(code.length);
  // A range comes before the ranges inside it.
  for (const { startOffset, endOffset, count } of script.functions.flatMap(({ ranges }) => ranges))
    hasRun.fill(Math.min(count, 1), startOffset, endOffset);

  const positions: string[] = [];
  let offset = 0;
  for (const [i, line] of code.split("\n").entries()) {
    for (const { index } of line.matchAll(/\w+/g)) {
      if (hasRun[offset + index]) positions.push(`${script.url}:${i + 1}:${index + 1}`);
    }
    offset += line.length + 1;
  }
  return positions.join("\n");
}

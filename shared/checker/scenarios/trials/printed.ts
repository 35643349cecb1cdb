import { endOfTurn } from "./surroundings.ts";

/** Does the work, and gives what was printed meanwhile, by `console` or in any other way. */
export async function printedDuring(work: () => Promise<unknown>): Promise<string[]> {
  const printed: string[] = [];
  const streams = [process.stdout, process.stderr].map((stream) => ({
    stream,
    write: stream.write,
  }));
  for (const { stream } of streams) stream.write = (text) => printed.push(`${text}`.trim()) > 0;
  try {
    await work();
    // process.emitWarning prints a moment later.
    await endOfTurn();
  } finally {
    for (const { stream, write } of streams) stream.write = write;
  }
  return printed;
}

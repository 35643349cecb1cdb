import { Session } from "node:inspector/promises";

/** For a thread that will now wait for a person. V8 itself would keep the memory for a minute. */
export async function freeMemory(): Promise<void> {
  const session = new Session();
  session.connect();
  await session.post("HeapProfiler.collectGarbage");
  session.disconnect();
}

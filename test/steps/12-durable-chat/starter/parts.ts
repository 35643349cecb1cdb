import type { Part } from "../../shared/chat/service/part.ts";

export async function startParts(parts: Part[]): Promise<() => Promise<void>> {
  // TODO 9: before anything starts, ask every part what is wrong with its settings.

  // TODO 7: this trusts the order of the list. Start each part after the parts that it needs.
  // TODO 11: there may be no such order. Find that out before anything starts.
  // TODO 10: if a start fails, leave nothing running.
  for (const part of parts) await part.start();

  return async function stop() {
    // TODO 8: stop what is running. A part may use what it needs until its own stop has ended.
  };
}

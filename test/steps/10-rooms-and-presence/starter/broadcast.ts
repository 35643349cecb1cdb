import type { Broadcast, Reader } from "../../shared/chat/service/room-pieces.ts";
import { textFrame } from "../../shared/chat/service/text-frame.ts";

/** Gives the function that sends every frame of the server, to one reader or to thousands. */
export function createBroadcast(): Broadcast {
  return function broadcast(readers, envelope) {
    // TODO 6: This makes the same frame again for each reader. Make it once.
    // TODO 7: Keep each reader's frames until the end of this turn, and write them together.
    for (const reader of readers) reader.write(textFrame(JSON.stringify(envelope)));
  };
}

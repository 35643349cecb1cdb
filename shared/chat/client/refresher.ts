// This file runs in the browser.
import { CallError, isTemporary } from "../calls/call-error.ts";
import { pause } from "../page.ts";
import type { Client } from "./client.ts";

const RETRY_MS = 1000;

/**
 * Gives a function that asks for `work`, which brings one end up to date with the other. One run
 * goes at a time, so an old answer never replaces a newer one. A failure that may pass is tried
 * again while the socket is open. After a refusal, the page does without.
 */
export function refresher(client: Client, work: () => Promise<unknown>): () => void {
  let [isWanted, isRunning] = [false, false];

  async function run(): Promise<void> {
    isRunning = true;
    while (isWanted) {
      isWanted = false;
      try {
        await work();
      } catch (error) {
        if (!(error instanceof CallError)) console.error(error);
        if (!isTemporary(error) || !client.isOpen) continue;
        isWanted = true;
        await pause(RETRY_MS);
      }
    }
    isRunning = false;
  }

  return () => {
    isWanted = true;
    if (!isRunning) void run();
  };
}

// Lets code take part in a transaction that it knows nothing of, as a listener's `jobs.add` does.
import { AsyncLocalStorage } from "node:async_hooks";

interface Shared<Tools> {
  tools?: Tools;
  joined: Promise<unknown>[];
}

/** `Tools` is what the transaction hands to its work. */
export function sharedTransaction<Tools extends unknown[]>() {
  // Its value follows one chain of calls and awaits. Other requests do not see it.
  const current = new AsyncLocalStorage<Shared<Tools>>();

  return {
    async share(action: () => Promise<unknown>, ...tools: Tools): Promise<void> {
      const shared: Shared<Tools> = { tools, joined: [] };
      try {
        await current.run(shared, action);
      } finally {
        // What begins after this, as in a timer that the action set, needs its own transaction.
        shared.tools = undefined;
        await Promise.allSettled(shared.joined);
      }
      await Promise.all(shared.joined);
    },

    /** Runs `work` in the transaction that is being shared. Gives undefined if there is none. */
    join<Result>(work: (...tools: Tools) => Promise<Result>): Promise<Result> | undefined {
      const shared = current.getStore();
      if (!shared?.tools) return undefined;
      const result = work(...shared.tools);
      shared.joined.push(result);
      return result;
    },
  };
}

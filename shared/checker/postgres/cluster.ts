import { spawn } from "node:child_process";
import { once } from "node:events";
import { fileURLToPath } from "node:url";
import { Cannot } from "../cannot.ts";
import { findPostgres, givenDatabaseUrl, whyNoPostgres } from "./programs.ts";

export interface Cluster {
  /** Rejects with `Cannot` if the cluster does not start. */
  url: Promise<string>;
  /** Only a throwaway cluster can be restarted. It keeps its data and its address. */
  restart?(): Promise<void>;
  stop(): Promise<void>;
}

/** The database at DATABASE_URL, or else a throwaway one. */
export function useCluster(): Cluster {
  const [given, programs] = [givenDatabaseUrl(), findPostgres()];
  if (given) return { url: Promise.resolve(given), stop: async () => {} };
  if (programs) return startCluster(programs);
  throw new Cannot(whyNoPostgres());
}

/** A new, empty PostgreSQL, which is deleted at `stop`, or when this process ends in any way. */
export function startCluster(programs: string): Required<Cluster> {
  const script = fileURLToPath(new URL("./keeper.js", import.meta.url));
  const keeper = spawn(process.execPath, [script, programs], {
    stdio: ["ignore", "ignore", "ignore", "ipc"],
    detached: true,
    windowsHide: true,
  });
  const ended = once(keeper, "exit");

  async function reply(): Promise<string> {
    const died = ended.then(() => [{ error: "It was stopped." }]);
    const [{ result, error }] = await Promise.race([once(keeper, "message"), died]);
    if (!error) return result;
    throw new Cannot(`The PostgreSQL in ${programs} did not start.\n${error}`);
  }

  return {
    url: reply(),
    async restart() {
      keeper.send("restart", () => {});
      await reply();
    },
    async stop() {
      keeper.send("stop", () => {});
      await ended;
    },
  };
}

// Runs a lab's server with one file of a step in it: the learner's, or one to compare it with.
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";
import type { BuildFailure } from "esbuild";
import { Cannot } from "../../checker/cannot.ts";
import { compile } from "../../checker/process/compile.ts";
import { harmless, wrap } from "../../terminal/text.ts";
import { LabServer } from "./lab-server.ts";

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"];
/** A bundle looks for a page bundler, and no lab opens a page. Errors are printed with no stack. */
const PRELUDE = `globalThis.__workbook = { pageBundler: {} };
process.on("uncaughtException", (error) => {
  console.error(String(error));
  process.exit(1);
});`;

export interface Stage {
  /** An empty folder, in which the servers run. */
  folder: string;
  /** Starts one more server, and waits until it listens. */
  start(env?: NodeJS.ProcessEnv): Promise<LabServer>;
}

/** In `server`, an import of `#learner/STEP/FILE` gets the FILE of the folder `code`. */
export async function withCode<Result>(
  server: URL,
  code: string,
  experiment: (stage: Stage) => Promise<Result>,
): Promise<Result> {
  const bundle = await compile(fileURLToPath(server), { learner: code }).catch(notBuilt);
  const folder = mkdtempSync(join(tmpdir(), "chat-workbook-lab-"));
  const program = join(folder, "server.mjs");
  const servers: LabServer[] = [];

  async function start(env: NodeJS.ProcessEnv = {}): Promise<LabServer> {
    const started = new LabServer(program, env);
    servers.push(started);
    started.port = await started.says("The server did not start.");
    return started;
  }
  const killAll = () => Promise.all(servers.map((each) => each.kill()));
  function remove(): void {
    void killAll();
    rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
  }
  const quit = () => process.exit(130);

  process.on("exit", remove);
  for (const signal of SIGNALS) process.on(signal, quit);
  try {
    writeFileSync(program, `${PRELUDE}\n${bundle.code}`);
    return await experiment({ folder, start });
  } finally {
    await killAll();
    process.off("exit", remove);
    for (const signal of SIGNALS) process.off(signal, quit);
    remove();
  }
}

function notBuilt(failure: BuildFailure): never {
  if (!failure.errors) throw failure;
  const [{ text, location }] = failure.errors;
  const isOwn = location && !location.lineText.includes("#learner/");
  const place = isOwn ? `${basename(location.file)}, line ${location.line}: ` : "";
  throw new Cannot(`The server did not start. ${place}${text}`);
}

/** Adds the learner's own trial to the others. If their code does not work, it says why instead. */
export async function besideYours<Trial>(
  trials: Trial[],
  yours: () => Promise<Trial>,
): Promise<Compared<Trial>> {
  try {
    return { trials: [...trials, await yours()], problem: null };
  } catch (error) {
    if (!(error instanceof Cannot)) throw error;
    return { trials, problem: error.message };
  }
}

export interface Compared<Trial> {
  /** The learner's own comes last, unless there is a `problem`. */
  trials: Trial[];
  problem: string | null;
}

export function showProblem(file: string, step: number, problem: string): string {
  const advice = `To find out more: npm test ${step}`;
  return `Your ${file} could not be measured.\n${wrap(harmless(problem), 2)}\n${advice}`;
}

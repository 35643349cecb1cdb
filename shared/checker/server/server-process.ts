import { writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { HEAP_LIMIT_MB, LANES, LOG_FLOOD_BYTES, WORK_LIMIT_MS } from "../limits.ts";
import { CHAT_LIBRARY } from "../paths.ts";
import { bareEnvironment, wholeEnvironment } from "../process/environment.ts";
import type { Program } from "../process/program.ts";
import { Spares } from "../process/spares.ts";
import { type Exit, ownCode, Subprocess } from "../process/subprocess.ts";
import { Places, showPlace } from "../subject/places.ts";
import type { Runner } from "../subject/runner.ts";
import type { Listener } from "./listening.ts";
import type { NodeHost } from "./node-host.ts";
import type { Launch, ServerHost } from "./server-host.ts";
import type { TestsHost } from "./tests-host.ts";

export type ServerProcess = Subprocess<ServerHost>;

const beside = (name: string): string => fileURLToPath(new URL(name, import.meta.url));

async function givenFiles(): Promise<Record<string, string>> {
  const [chat, guard] = await Promise.all([CHAT_LIBRARY, beside("child-guard.ts")].map(ownCode));
  return { "chat.mjs": chat, "child-guard.mjs": guard };
}

/** Each has Node and Express loaded, so that a program does not wait for those. */
export const serverSpares = (environment = wholeEnvironment): Spares<ServerHost> =>
  new Spares(async () => {
    const files = await givenFiles();
    return Subprocess.start(beside("server-host.ts"), { files, env: environment() });
  }, 2 + LANES.most);

/** Each loads the workbook's files that `given` names, so that a program does not wait for those. */
export const nodeSpares = (runner: Runner, given = (): string[] => []): Spares<NodeHost> =>
  new Spares(async () => {
    // One may throw here, if the last program named it and never loaded it.
    const urls = JSON.stringify(given().map((file) => pathToFileURL(file).href));
    const files = {
      ...(await givenFiles()),
      "node-resolve.mjs": await ownCode(beside("node-resolve.ts")),
      "warm-up.mts": `import "./chat.mjs"; await Promise.allSettled(${urls}.map((url) => import(url)));`,
    };
    // With any --import, Node loads the program as `node --import tsx` would.
    const flags = runner === "tsx" ? ["--import=node:path"] : [];
    // Each copy has a path of its own, so tsx's cache would only grow.
    const env = { ...bareEnvironment(), RUNNER: runner, TSX_DISABLE_CACHE: "1" };
    return Subprocess.start(beside("node-host.ts"), { files, flags, env });
  }, 1);

export const testsSpares = (): Spares<TestsHost> =>
  new Spares(() => {
    const env = { ...bareEnvironment(), NODE_ENV: "test", NO_COLOR: "1" };
    return Subprocess.start(beside("tests-host.ts"), { env });
  }, 1);

export function launch(
  host: ServerProcess,
  { code, entry, packages, files, format }: Program,
  how: Pick<Launch, "root" | "env" | "checked">,
): Promise<void> {
  // Node runs a module once for each address, so every run needs its own.
  const name = `program-${process.hrtime.bigint()}`;
  const file = `${name}.${format === "cjs" ? "cjs" : "mjs"}`;
  // In a stack, both formats then have a name of one shape.
  const named = format === "cjs" ? `${code}//# sourceURL=file:///${name}.mjs\n` : code;
  if (!host.exit) writeFileSync(join(host.folder, file), named);
  return host.call("launch", { file, entry, packages, files, ...how });
}

/** Of the ports that a program listens on, the one that visitors are meant to use. */
export function mainListener(listeners: Listener[], port: number): Listener | undefined {
  const forPages = listeners.filter(({ isSocketOnly }) => !isSocketOnly);
  const choices = forPages.length > 0 ? forPages : listeners;
  return choices.find(({ asked }) => asked === port) ?? choices[0];
}

export function placesOf(program: Program): Places {
  return new Places(/file:\S*program-\d+\.mjs/, program.sourceMap, dirname(program.entry));
}

/** How a process ended, in a sentence, with the learner's line where there is one. */
export function describeExit(
  who: string,
  { kind, message, stack }: Exit,
  printedBytes: number,
  places: Places[],
): string {
  const flood = printedBytes > LOG_FLOOD_BYTES ? " It prints a flood of logs and never stops." : "";
  const what = {
    threw: `crashed. ${message.replace(/'file:\S*node_modules\/((@[^/]+\/)?[^/]+)\S*'/, "'$1'")}`,
    exited: `ended itself with ${message}.`,
    stuck: `is stuck in an endless loop, so it was stopped.${flood}`,
    frozen: `froze: it waited for something without letting anything else run, so it was stopped.`,
    killed: `was ended by the system. It may have used more than its ${HEAP_LIMIT_MB} MB of memory.`,
    stopped: "was stopped.",
    slow: `was still working after ${WORK_LIMIT_MS / 1000} seconds, so it was stopped.`,
    unstarted: "could not be given a process to run in. This is no fault of your code.",
  }[kind];
  const place = places.map((each) => each.inStack(stack)).find(Boolean);
  return `${who} ${what.slice(0, 600)}${place ? `\n${showPlace(place)}` : ""}`;
}

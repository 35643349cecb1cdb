// The checks run a bundle, which takes much that Node refuses. So Node starts each program once too.
import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { dirname, parse, relative } from "node:path";
import { Cannot } from "../cannot.ts";
import { type Finding, fail } from "../finding.ts";
import { ROOT } from "../paths.ts";
import type { Program } from "../process/program.ts";
import type { Start } from "../server/node-host.ts";
import { copyIn } from "../server/node-resolve.ts";
import { findingOfNode } from "../server/node-words.ts";
import { describeExit } from "../server/server-process.ts";
import { manifestsAbove, nearestManifest } from "../subject/manifest.ts";
import { notInstalledAsDeclared, wrongVersions } from "../subject/packages.ts";
import { isDeclaredModule, isTypeScript, type Runner, runnerOf } from "../subject/runner.ts";
import type { AppOptions } from "./app.ts";
import type { Check } from "./check.ts";
import { NO_VERDICT } from "./quiet.ts";
import type { Run } from "./run.ts";

/** Gives why Node cannot start the program, or nothing if it can. */
export type AskNode = () => Promise<Finding | undefined>;

/** Has Node start the learner's server. Its answer can be asked for later. */
export function askNode(run: Run, env?: AppOptions["env"]): AskNode {
  let answer: ReturnType<AskNode> | undefined;
  const ask: AskNode = () => (answer ??= startUnderNode(run, env));
  if (!run.stopAtFirstFinding) ask().catch(() => {});
  return ask;
}

/** Starts the check's program, and has Node start it meanwhile. */
export async function startBesideNode(check: Check, options: AppOptions = {}): Promise<AskNode> {
  const { run } = check;
  const ask = askNode(run, options.env);
  try {
    await check.start(options);
    return ask;
  } catch (error) {
    const exit = check.app?.server.process?.exit;
    if (error instanceof Cannot || exit?.kind !== "threw") throw error;
    const finding = await ask();
    if (!finding || finding.got === check.app?.server.crash()?.got) throw error;
    await check.app?.stop();
    check.app = undefined;
    return fail({ ...finding, mistake: options.crashMeans?.(finding.got) ?? finding.mistake });
  }
}

async function startUnderNode(run: Run, env: AppOptions["env"]): ReturnType<AskNode> {
  const { kind, folder, servers, isOwnShape = false } = run.subject;
  const [{ entry, port, root = run.subject.root }] = servers;
  if (kind === "solution") return undefined;
  const program = await run.program(entry, {});
  const usesTypes = program.usesChat || program.files.some(isTypeScript);
  const runner = usesTypes && !isTypeScript(entry) ? "tsx" : runnerOf(entry);
  const key = keyOf(program, [runner, env]);
  if (run.resources.startedByNode.has(key)) return undefined;

  const reach = { isOwnPortsOnly: isOwnShape, ownPorts: servers.map((each) => each.port) };
  const start = { entry, root, folder, reach, env: { PORT: `${port}`, HOST: "127.0.0.1", ...env } };
  let first: Finding | undefined;
  for (const retyped of typesToTry(program)) {
    const finding = await startOnce(run, runner, program, { ...start, retyped });
    if (!finding) {
      run.resources.given = program.given;
      return void run.resources.startedByNode.add(key);
    }
    first ??= finding;
  }
  const wrong = kind === "path" ? wrongVersions(entry, program.packages) : [];
  if (wrong.length > 0) throw notInstalledAsDeclared(wrong);
  return first;
}

/** A folder may have been moved out of a workbook, or into one, and so have the wrong package.json. */
function typesToTry({ entry, usesChat }: Program): Start["retyped"][] {
  const { folder } = nearestManifest(entry);
  if (folder === ROOT && !isTypeScript(entry)) return [{ folder }, undefined];
  const wasStep = usesChat || (isTypeScript(entry) && manifestsAbove(entry).length === 0);
  if (!wasStep || isDeclaredModule(entry)) return [undefined];
  return [{ folder: parse(entry).root, type: "module" }, undefined];
}

/** All that Node reads to load a program. Any other file is read by the bundle in the same way. */
function keyOf({ entry, packages, files }: Program, more: unknown): string {
  const hash = createHash("sha256").update(JSON.stringify([Object.values(packages).sort(), more]));
  for (const file of new Set([...files, ...files.flatMap(manifestsAbove)].sort())) {
    hash.update(relative(dirname(entry), file)).update(readFileSync(file));
  }
  return hash.digest("hex");
}

async function startOnce(
  run: Run,
  runner: Runner,
  { entry, files }: Program,
  start: Start,
): ReturnType<AskNode> {
  const host = await run.nodeProcess(runner);
  const listens = await host.call("start", start).catch((error) => {
    if (!host.exit) throw error;
  });
  await host.stop();
  if (listens) return undefined;
  if (listens === false) {
    const got = "Started by Node, it ran to its end, and did not listen.";
    return { mistake: "never-listens", expected: "a server that listens on a port", got };
  }
  const exit = await host.ended;
  if (exit.kind !== "threw" && exit.kind !== "exited") {
    throw new Cannot(`${describeExit("The server", exit, 0, [])} ${NO_VERDICT}`);
  }
  return findingOfNode(exit, copyIn(host.folder), [...new Set([entry, ...files])]);
}

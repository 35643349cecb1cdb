// The process in which Node itself loads a learner's server, once, from its files and with no bundle.
import { writeFileSync } from "node:fs";
import Module, { createRequire, register } from "node:module";
import { dirname, isAbsolute, join } from "node:path";
import { pathToFileURL } from "node:url";
import { isInside, PACKAGES } from "../paths.ts";
import { FOLDER, serve } from "../process/child.ts";
import { aroundResolving } from "../process/node-internals.ts";
import { watchBackgroundWork } from "./background-work.ts";
import { redirectListening } from "./listening.ts";
import { guardNetwork } from "./network-guard.ts";
import { copyIn, lent, placeToLoad } from "./node-resolve.ts";
import { guardChildren, notePort, type Reach } from "./reach.ts";
import { copyOnDemand } from "./scratch-copy.ts";

export interface Start {
  entry: string;
  root: string;
  /** The whole app, of which `root` may be only a part. */
  folder: string;
  env: Record<string, string | undefined>;
  reach: Pick<Reach, "isOwnPortsOnly" | "ownPorts">;
  /** In the copy, this folder's package.json has only this `type`. */
  retyped?: { folder: string; type?: string };
}

const copy = copyIn(FOLDER);
const load = (name: string) => import(pathToFileURL(join(FOLDER, name)).href);
const { RUNNER } = process.env;

function resolveFromOriginal(name: string, parent: string): string | undefined {
  if (!isInside(copy.folder, parent) || Module.isBuiltin(name)) return undefined;
  const importer = copy.originalOf(parent);
  const find = (id: string, from: string): string =>
    createRequire(from).resolve(isAbsolute(id) ? copy.originalOf(id) : id);
  const loan = lent(name, importer);
  try {
    const own = find(name, importer);
    return placeToLoad(copy, loan && isInside(PACKAGES, own) ? find(...loan) : own);
  } catch (error) {
    if (!loan) throw error;
    return placeToLoad(copy, find(...loan));
  }
}

const api = {
  /** Gives true when the program listens, and false if it has nothing left to do before that. */
  start({ entry, root, folder, env, retyped, ...start }: Start): Promise<boolean> {
    const [portsFile, refusedFile] = ["ports.txt", "refused.txt"].map((name) => join(FOLDER, name));
    const reach = { ...start.reach, portsFile, refusedFile };
    for (const each of new Set([root, folder])) copy.fill(each);
    process.argv[1] = placeToLoad(copy, entry);
    if (retyped) {
      const manifest = copy.placeOf(join(retyped.folder, "package.json"));
      writeFileSync(manifest, JSON.stringify({ type: retyped.type }));
    }
    process.chdir(copy.placeOf(root));
    const own = { DATA_DIR: join(FOLDER, "data"), PWD: process.cwd() };
    for (const [name, value] of Object.entries({ ...env, ...own })) {
      if (value !== undefined) process.env[name] = value;
    }
    guardChildren(reach, FOLDER);
    guardNetwork(() => reach);
    copyOnDemand(() => copy);
    watchBackgroundWork();
    return new Promise((resolve) => {
      redirectListening(({ asked, port }) => {
        notePort(reach, asked, port);
        // The program's own callback comes first, and no timer can.
        setImmediate(resolve, true);
      });
      process.channel?.unref();
      process.once("beforeExit", () => resolve(false));
      setImmediate(() => Module.runMain());
    });
  },
};

export type NodeHost = typeof api;

// chat.mjs asks for this. Nobody asks this process for a page.
Object.assign(globalThis, { __workbook: { pageBundler: {} } });
// tsx would take the tsconfig.json of the folder that the command was typed in.
process.chdir(dirname(FOLDER));
// These come before tsx's own, which then ask them for each name that they try.
register(pathToFileURL(join(FOLDER, "node-resolve.mjs")), { data: FOLDER });
aroundResolving(resolveFromOriginal);
if (RUNNER === "tsx")
  await import(pathToFileURL(createRequire(import.meta.url).resolve("tsx")).href);
delete process.env.RUNNER;

async function round(): Promise<void> {
  await import("express");
  if (RUNNER === "tsx") await load("warm-up.mts");
}
await serve(api, { round, rounds: 1 });

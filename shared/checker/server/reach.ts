// Where a checked server may connect to. Its process, any Node process that it starts, and the
// checks all share two files, so what is noted outlasts a crash.
import { appendFileSync, existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";

export interface Reach {
  /** Of this machine's ports, only the app's own are open. */
  isOwnPortsOnly: boolean;
  /** The ports that the app's servers are told to use. One of them may not be listening yet. */
  ownPorts: number[];
  /** The host of the database that a check gave it. */
  database?: string;
  /** Has a line for each port that a server of the app asked for, with the port that it got. */
  portsFile: string;
  /** Has a line for each refusal. */
  refusedFile: string;
}

/** Gives a `Reach` to the processes that a server starts. */
export const REACH_VARIABLE = "CHAT_WORKBOOK_REACH";

/** `folder` has child-guard.ts, bundled. */
export function guardChildren(reach: Reach, folder: string): void {
  process.env[REACH_VARIABLE] = JSON.stringify(reach);
  process.env.NODE_OPTIONS = `--import=${pathToFileURL(join(folder, "child-guard.mjs"))}`;
}

export const isThisMachine = (host: string): boolean =>
  /^(localhost|(::ffff:)?127\.0\.0\.1|0\.0\.0\.0|::1?)$/i.test(host);

const linesIn = (file: string): string[] =>
  existsSync(file) ? readFileSync(file, "utf8").split("\n").filter(Boolean) : [];

export function notePort({ portsFile }: Reach, asked: number, port: number): void {
  appendFileSync(portsFile, `${asked} ${port}\n`);
}

/** Where a server of the app really listens, if `port` is one that it asked for or got. */
export function realPort({ portsFile }: Reach, port: number): number | undefined {
  const pairs = linesIn(portsFile).map((line) => line.split(" ").map(Number));
  return pairs.findLast((pair) => pair.includes(port))?.[1];
}

/** `address` is the program's own text, and a review shows it. */
export function noteRefusal({ refusedFile }: Reach, address: string): void {
  const line = address.replace(/[^\w.:/\\[\]-]/g, "?").slice(0, 200);
  if (!linesIn(refusedFile).includes(line)) appendFileSync(refusedFile, `${line}\n`);
}

export const refusalsIn = (refusedFile: string): Set<string> => new Set(linesIn(refusedFile));

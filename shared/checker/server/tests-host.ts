// The process in which a learner's own tests run, with vitest's runner and no Vite server.
import { mkdtempSync, writeFileSync } from "node:fs";
import { type IncomingMessage, Server, type ServerResponse } from "node:http";
import { dirname, join } from "node:path";
import * as promises from "node:timers/promises";
import { pathToFileURL } from "node:url";
import { startTests } from "@vitest/runner";
import { getTasks } from "@vitest/runner/utils";
import { expect } from "vitest";
import { OWN_TEST_MS } from "../limits.ts";
import { FOLDER, serve } from "../process/child.ts";
import type { Program } from "../process/program.ts";
import { config } from "../runner-config.ts";
import { closeListeners, redirectListening } from "./listening.ts";
import { guardNetwork } from "./network-guard.ts";
import { copyOnDemand, ScratchCopy } from "./scratch-copy.ts";

/** A request that a test sent, and its reply. */
export interface Exchange {
  hasName: boolean;
  isJson: boolean;
  bodyBytes: number;
  status: number;
}

export interface Played {
  exchanges: Exchange[];
  /** The first. It has no `test` if it came while the file was loading. */
  failure?: { test?: string; message: string; stack: string };
}

/** The requests at these places in the order get this text, and never reach the app. */
export interface WrongReplies {
  places: number[];
  text: string;
}

let copy: ScratchCopy | undefined;
let replies: ServerResponse[] = [];
let wrong: WrongReplies | undefined;

const { emit } = Server.prototype;
Server.prototype.emit = function (this: Server, event: string, ...args: unknown[]): boolean {
  const [req, res] = args as [IncomingMessage, ServerResponse];
  if (event === "request") replies.push(res);
  if (event !== "request" || !wrong?.places.includes(replies.length - 1)) {
    return Reflect.apply(emit, this, [event, ...args]);
  }
  const { text } = wrong;
  req.resume().on("end", () => res.setHeader("Content-Type", "text/plain").end(text));
  return true;
};

/** Gives a bundle what `compile` has led to `__workbook`: a copy of its files, and the real clock. */
function giveOwnFiles(root: string, files: string[]): void {
  const own = new ScratchCopy(mkdtempSync(join(FOLDER, "copy-")), [FOLDER]);
  copy = own;
  own.fill(root);
  process.chdir(own.placeOf(root));
  const places = files
    .map((file) => own.placeOf(file))
    .map((path, i) => [`f${i}`, { url: pathToFileURL(path).href, path, folder: dirname(path) }]);
  const given = { clock: globalThis, promises, timeoutSignal: AbortSignal.timeout };
  Object.assign(globalThis, { __workbook: { ...given, files: Object.fromEntries(places) } });
}

const api = {
  /** Runs a bundle of a test file and the server that it imports, from nothing. */
  async play(
    root: string,
    { code, files }: Pick<Program, "code" | "files">,
    wrongReplies?: WrongReplies,
  ): Promise<Played> {
    [replies, wrong] = [[], wrongReplies];
    closeListeners();
    giveOwnFiles(root, files);
    const bundle = join(FOLDER, `program-${process.hrtime.bigint()}.mjs`);
    writeFileSync(bundle, code);
    const [file] = await startTests([bundle], {
      config: { ...config, testTimeout: OWN_TEST_MS, hookTimeout: OWN_TEST_MS },
      importFile: () => import(pathToFileURL(bundle).href),
      extendTaskContext: (context) => Object.assign(context, { expect }),
    });

    const [failure] = getTasks(file).flatMap(({ type, name, result }) =>
      (result?.errors ?? []).map(({ message, stack = "" }) => {
        return { test: type === "test" ? name : undefined, message, stack };
      }),
    );
    const exchanges = replies.map(({ req, statusCode }) => ({
      hasName: "x-username" in req.headers,
      isJson: /json/i.test(req.headers["content-type"] ?? ""),
      bodyBytes: Number(req.headers["content-length"] ?? 0),
      status: statusCode,
    }));
    return { exchanges, failure };
  },
};

export type TestsHost = typeof api;

const [portsFile, refusedFile] = ["ports.txt", "refused.txt"].map((name) => join(FOLDER, name));
guardNetwork(() => ({ isOwnPortsOnly: false, ownPorts: [], portsFile, refusedFile }));
copyOnDemand(() => copy);
redirectListening(() => {});

async function round(): Promise<void> {
  await Promise.all([import("express"), import("supertest")]);
}
await serve(api, { round, rounds: 1 });

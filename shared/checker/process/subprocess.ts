import { type ChildProcess, spawn, spawnSync } from "node:child_process";
import {
  existsSync,
  mkdtempSync,
  readFileSync,
  realpathSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { HEAP_LIMIT_MB, WORK_LIMIT_MS } from "../limits.ts";
import { keptFor } from "../own-build.js";
import { PACKAGES } from "../paths.ts";
import { compile } from "./compile.ts";
import { bareEnvironment } from "./environment.ts";

/** Why a process ended. */
export interface Exit {
  /** `slow` and `unstarted` say nothing about the learner's code. */
  kind: "threw" | "exited" | "stuck" | "frozen" | "killed" | "stopped" | "slow" | "unstarted";
  message: string;
  stack: string;
}

/** Rejects a call to a process that has ended. */
class Ended extends Error {}

const WATCHDOG = fileURLToPath(new URL("./watchdog.ts", import.meta.url));
const TASKKILL = { windowsHide: true, stdio: "ignore", timeout: 5000 } as const;
/** The calls that only look. */
const LOOKS =
  /^(status|observe|text|textAt|textOf|count|countsIn|isUsable|valueAt|rows|rowText|lengthOf|controls|remembers|hasParsed)$/;
let ordersGiven = 0;
const running = new Set<Subprocess<never>>();
const compiled = new Map<string, Promise<string>>();

/** One of the workbook's own files, bundled once, so that a new process needs no TypeScript. */
export function ownCode(file: string): Promise<string> {
  const code = compiled.get(file) ?? keptFor(file, async () => (await compile(file)).code);
  compiled.set(file, code);
  return code;
}

export const temporaryFolder = (): string =>
  realpathSync.native(mkdtempSync(join(tmpdir(), "chat-workbook-")));

export async function stopAllSubprocesses(): Promise<void> {
  await Promise.all([...running].map((subprocess) => subprocess.stop()));
}

export type Methods = Record<string, (...args: never[]) => unknown>;

interface SubprocessOptions {
  /** Put in its folder, by name. */
  files?: Record<string, string>;
  flags?: string[];
  env?: NodeJS.ProcessEnv;
}

/** A process that runs learners' code. `script` gives its methods to `serve` in `child.ts`. */
export class Subprocess<Api extends Methods> {
  readonly ended: Promise<Exit>;
  exit?: Exit;
  printedBytes = 0;
  /** Changes whenever it is told to do something, and when it ends. No two processes share a value. */
  orders = ++ordersGiven;
  onOutput?: (text: string) => void;
  /** Gets what the process gives to `notify`. */
  onNotice?(notice: unknown): void;
  #child: ChildProcess;
  #calls = new Map<number, PromiseSettlers>();
  #lastCall = 0;
  #killedAs?: Exit["kind"];
  #ready?: Promise<unknown>;
  #isReady = false;

  static async start<Api extends Methods>(
    script: string,
    { files = {}, flags = [], env = bareEnvironment() }: SubprocessOptions,
  ): Promise<Subprocess<Api>> {
    const [main, watchdog] = await Promise.all([script, WATCHDOG].map(ownCode));
    const folder = temporaryFolder();
    const all = { ...files, "main.mjs": main, "watchdog.mjs": watchdog };
    for (const [name, code] of Object.entries(all)) writeFileSync(join(folder, name), code);
    return new Subprocess(folder, flags, env);
  }

  private constructor(
    readonly folder: string,
    flags: string[],
    env: NodeJS.ProcessEnv,
  ) {
    const args = [`--max-old-space-size=${HEAP_LIMIT_MB}`, ...flags, join(folder, "main.mjs")];
    this.#child = spawn(process.execPath, args, {
      // A file that is loaded from a scratch copy has no packages beside it.
      env: { ...env, NODE_PATH: PACKAGES },
      stdio: ["ignore", "pipe", "pipe", "ipc"],
      detached: process.platform !== "win32",
      windowsHide: true,
    });
    running.add(this as Subprocess<never>);
    for (const stream of [this.#child.stdout, this.#child.stderr]) {
      stream?.setEncoding("utf8").on("data", (text: string) => {
        this.printedBytes += text.length;
        this.onOutput?.(text);
      });
    }
    this.#child.on("message", (reply: Reply) => {
      if (reply?.notice) this.onNotice?.(reply.notice);
      const settlers = this.#calls.get(reply?.call ?? 0);
      if (reply?.error) settlers?.reject(new Error(reply.error));
      else settlers?.resolve(reply.value);
    });
    this.ended = new Promise((resolve) => {
      const end = (): void => resolve(this.#recordExit());
      this.#child.once("exit", end).on("error", () => this.#child.pid ?? end());
    });
  }

  async call<Name extends keyof Api & string>(
    method: Name,
    ...args: Parameters<Api[Name]>
  ): Promise<Awaited<ReturnType<Api[Name]>>> {
    if (!this.#isReady) await this.#wake();
    if (this.exit) throw new Ended();
    const call = ++this.#lastCall;
    if (!LOOKS.test(method)) this.orders = ++ordersGiven;
    const deadline = setTimeout(() => this.#kill("slow"), WORK_LIMIT_MS);
    try {
      return (await new Promise((resolve, reject) => {
        this.#calls.set(call, { resolve, reject });
        this.#child.send({ call, method, args }, () => {});
      })) as Awaited<ReturnType<Api[Name]>>;
    } finally {
      clearTimeout(deadline);
      this.#calls.delete(call);
    }
  }

  /** Lets a spare spend processor time on getting quick, until its first call. */
  warmUp(): void {
    this.#child.send("warm up", () => {});
  }

  async stop(): Promise<void> {
    this.#kill("stopped");
    await this.ended;
  }

  /** Ends its warming up. No deadline runs meanwhile, since none of a learner's code does. */
  #wake(): Promise<unknown> {
    this.#ready ??= new Promise((resolve) => {
      this.#child.send("wake", () => {});
      this.#child.once("message", () => {
        this.#isReady = true;
        resolve(true);
      });
      void this.ended.then(resolve);
    });
    return this.#ready;
  }

  /** Ends the process and any that it started. */
  #kill(kind: Exit["kind"]): void {
    const { pid } = this.#child;
    if (this.exit || !pid) return;
    this.#killedAs ??= kind;
    try {
      if (process.platform !== "win32") process.kill(-pid, "SIGKILL");
      else if (this.#child.exitCode === null) {
        spawnSync("taskkill", ["/pid", `${pid}`, "/t", "/f"], TASKKILL);
      }
    } catch {
      // It has already gone.
    }
    // taskkill may be missing, forbidden or stuck. Windows then ends what a Node process started
    // together with that process, unless it was started as `detached`.
    this.#child.kill("SIGKILL");
  }

  #recordExit(): Exit {
    this.#kill(this.#isReady ? "killed" : "unstarted");
    const record = join(this.folder, "exit.json");
    const said = existsSync(record) && readFileSync(record, "utf8");
    const exit: Exit = said ? JSON.parse(said) : { kind: this.#killedAs, message: "", stack: "" };
    [this.exit, this.orders] = [exit, ++ordersGiven];
    running.delete(this as Subprocess<never>);
    rmSync(this.folder, { recursive: true, force: true, maxRetries: 3 });
    for (const { reject } of this.#calls.values()) reject(new Ended());
    return exit;
  }
}

interface Reply {
  call?: number;
  value?: unknown;
  error?: string;
  notice?: unknown;
}

interface PromiseSettlers {
  resolve(value: unknown): void;
  reject(error: Error): void;
}

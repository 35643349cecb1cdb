import { setTimeout as sleep } from "node:timers/promises";
import { stripVTControlCharacters } from "node:util";

import { compile } from "../../checker/process/compile.ts";
import type { Program } from "../../checker/process/program.ts";
import { describeRouteError } from "../../checker/server/route-error-words.ts";
import type { RouteError } from "../../checker/server/route-errors.ts";
import {
  describeExit,
  launch,
  mainListener,
  placesOf,
  type ServerProcess,
  serverSpares,
} from "../../checker/server/server-process.ts";
import { describeBuildErrors } from "../../checker/subject/build-failure.ts";
import { NO_PAGE_FILE } from "../../checker/subject/missing-files.ts";
import { harmless, paint, wrap } from "../../terminal/text.ts";
import type { Fault } from "../../wire/inspector/protocol.ts";

export const liveSpares = serverSpares();

/** A terminal shows at most this much of a server's output each second. */
const LOG_LIMIT = 20_000;
/** A visitor waits this long for a server that is starting, and is then told that it is down. */
const START_LIMIT_MS = 10_000;

interface Extras {
  env?: Record<string, string>;
  /** Goes before each line that the server logs. */
  label?: string;
}

/** The learner's server as they try it by hand: real timers, and its logs on the terminal. */
export class LiveServer {
  /** Where the running program listens. It waits during a restart, and is undefined after a crash. */
  port: Promise<number | undefined> = Promise.resolve(undefined);
  /** The folder of the program that was last started. */
  folder = "";
  /** Called when the program cannot start, when it ends, and when one of its routes throws. */
  onFault = (_fault: Fault): void => {};
  #process?: ServerProcess;
  #failed?: ServerProcess;

  /** The program that was last started has ended before it listened. */
  get didNotStart(): boolean {
    return this.#process !== undefined && this.#process === this.#failed;
  }

  /** Replaces the running program. In the terminal, the checks explain one that cannot start. */
  restart(
    { entry, root }: { entry: string; root: string },
    publicPort: number,
    extras: Extras = {},
  ): Promise<number | undefined> {
    const stopped = this.stop();
    this.folder = root;
    const starting: Promise<number | undefined> = stopped.then(async () => {
      const program = await compile(entry, { sharedChat: true }).catch(({ errors, message }) => {
        const text = errors ? describeBuildErrors(errors, root) : message;
        if (this.port !== starting) return;
        this.onFault({ heading: "Your server does not compile", text, isDown: true });
      });
      if (!program || this.port !== starting) return undefined;
      const host = await liveSpares.take();
      if (this.port !== starting) return void (await host.stop());
      this.#process = host;
      return this.#start(host, program, publicPort, { root, ...extras }).catch(() => undefined);
    });
    this.port = starting;
    return starting;
  }

  async stop(): Promise<void> {
    const running = this.#process;
    [this.#process, this.port] = [undefined, Promise.resolve(undefined)];
    await running?.stop();
  }

  async #start(
    host: ServerProcess,
    program: Program,
    port: number,
    { root, env, label = "" }: Extras & { root: string },
  ): Promise<number | undefined> {
    const places = placesOf(program);
    host.onOutput = limitedLog((text) =>
      // A log often holds what a visitor typed, which must not act on the terminal.
      harmless(stripVTControlCharacters(places.translate(text)).replaceAll("\r\n", "\n"))
        .replace(/^ +at .*node(_modules|:).*\n/gm, "")
        .replace(/^(?=.)/gm, label),
    );
    const listening = launch(host, program, { root, env: { ...env, PORT: `${port}` } }).then(() =>
      portOnceListening(host, port),
    );
    host.onNotice = async (error: RouteError) => {
      const { text, mistake } = await describeRouteError(error, { program, places, folder: root });
      if (this.#process !== host) return;
      const [, noFile] = text.split(`${NO_PAGE_FILE}: `);
      const heading = mistake || noFile ? "Your page does not compile" : "A route threw an error";
      this.onFault({ heading, text: noFile ?? text });
    };
    void listening
      .catch(() => {
        if (this.#process === host) this.#failed = host;
        return undefined;
      })
      .then(async (found) => {
        if (this.#process === host) this.port = Promise.resolve(found);
        const exit = await host.ended;
        if (this.#process !== host) return;
        this.port = Promise.resolve(undefined);
        const text = describeExit("Your server", exit, host.printedBytes, [places]);
        this.onFault({ heading: "Your server is not running", text, isDown: true });
        if (!found) return;
        console.log(`\n${paint("red", wrap(harmless(text)))}\nSave a file to start it again.\n`);
      });
    return Promise.race([listening, sleep(START_LIMIT_MS, undefined, { ref: false })]);
  }
}

/** Rejects when the process ends. */
async function portOnceListening(host: ServerProcess, asked: number): Promise<number> {
  for (let pause = 2; ; pause = Math.min(pause * 1.2, 250)) {
    const listener = mainListener((await host.call("status")).listeners, asked);
    if (listener) return listener.port;
    await sleep(pause);
  }
}

function limitedLog(tidy: (text: string) => string): (text: string) => void {
  let [since, shown, warned] = [Date.now(), 0, false];
  return (text) => {
    if (Date.now() - since > 1000) [since, shown] = [Date.now(), 0];
    const room = Math.max(0, LOG_LIMIT - shown);
    shown += text.length;
    if (room > 0)
      process.stdout.write(tidy(text.length > room ? `${text.slice(0, room)}…\n` : text));
    if (shown <= LOG_LIMIT || warned) return;
    warned = true;
    console.log("Your server prints a flood of logs. Only 20,000 characters a second are shown.");
  };
}

// A server in a process of its own, with a crowd of clients in one of its rooms.
import { type ChildProcess, fork } from "node:child_process";
import { Cannot } from "../../checker/cannot.ts";
import { ROOT } from "../../checker/paths.ts";
import { Crowd, type Dialect } from "./crowd.ts";
import type { Usage } from "./probe.ts";

const PATIENCE_MS = 30_000;

/** The protocol of step 10. A batch of notifications publishes, so no reply is sent. */
export const CHAT: Dialect = {
  path: "/?room=crowd",
  joined: '"presence"',
  publish: (messages) =>
    JSON.stringify(
      messages.map((each) => ({
        jsonrpc: "2.0",
        method: "send-message",
        params: { ...each, room: "crowd" },
      })),
    ),
};

export interface Round {
  received: number;
  perSecond: number;
  /** The server's processor time, for each message that a client received. */
  cpuMicroseconds: number;
  writesPerDelivery: number;
  p99Ms: number;
}

export class Contender {
  private constructor(
    readonly child: ChildProcess,
    readonly crowd: Crowd,
  ) {}

  static async start(program: URL, dialect: Dialect, env: NodeJS.ProcessEnv = {}) {
    const probe = new URL("probe.ts", import.meta.url).href;
    const child = fork(program, {
      cwd: ROOT,
      execArgv: ["--expose-gc", "--import", "tsx", "--import", probe],
      env: { ...process.env, PORT: "0", LOG_CALLS: "0", RATE_LIMIT: "0", ...env },
      stdio: ["ignore", "ignore", "ignore", "ipc"],
    });
    child.on("error", () => {});
    return new Contender(child, new Crowd(await nextMessage<number>(child), dialect));
  }

  usage(when: "now" | "after-gc" = "now"): Promise<Usage> {
    this.child.send(when);
    return nextMessage(this.child);
  }

  /** Publishes one burst after another for `ms`, and at least one. */
  async round(burstLength: number, ms: number): Promise<Round> {
    const before = await this.usage();
    this.crowd.delays = [];
    const started = performance.now();
    while (this.crowd.delays.length === 0 || performance.now() - started < ms) {
      await this.crowd.burst(burstLength);
    }
    const seconds = (performance.now() - started) / 1000;
    const after = await this.usage();
    const delays = Float64Array.from(this.crowd.delays).sort();
    const received = delays.length;
    return {
      received,
      perSecond: received / seconds,
      cpuMicroseconds: (after.cpuMicroseconds - before.cpuMicroseconds) / received,
      writesPerDelivery: (after.writes - before.writes) / received,
      p99Ms: delays[Math.ceil(received * 0.99) - 1],
    };
  }

  stop(): void {
    this.crowd.close();
    this.child.kill("SIGKILL");
  }
}

function nextMessage<T>(child: ChildProcess): Promise<T> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => child.kill("SIGKILL"), PATIENCE_MS);
    const stopped = (): void => {
      clearTimeout(timer);
      reject(new Cannot("The server stopped, or did not answer."));
    };
    if (!child.connected) return stopped();
    child.once("exit", stopped).once("message", (message) => {
      clearTimeout(timer);
      child.off("exit", stopped);
      resolve(message as T);
    });
  });
}

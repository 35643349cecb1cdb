// One process of a bundled server, which may hold a learner's code and so may fail in any way.
import { type ChildProcess, fork } from "node:child_process";
import { once } from "node:events";
import { dirname } from "node:path";
import { Cannot } from "../../checker/cannot.ts";
import { bareEnvironment } from "../../checker/process/environment.ts";
import { PATIENCE_SECONDS } from "./bench.ts";
import { Client, ORIGIN } from "./client.ts";

const SETTINGS = { LOG_CALLS: "0", RATE_LIMIT: "0", ALLOWED_ORIGINS: ORIGIN };
const KEPT_CHARACTERS = 300;
const TOO_LONG = `The lab waited for ${PATIENCE_SECONDS} seconds.`;

export class LabServer {
  readonly child: ChildProcess;
  readonly ended: Promise<unknown>;
  port = 0;
  /** The beginning of all the errors that it has printed. */
  #errors = "";

  constructor(program: string, env: NodeJS.ProcessEnv) {
    this.child = fork(program, {
      cwd: dirname(program),
      execArgv: ["--no-warnings"],
      env: { ...bareEnvironment(), ...SETTINGS, ...env },
      stdio: ["ignore", "ignore", "pipe", "ipc"],
    });
    this.child.stderr?.setEncoding("utf8").on("data", (text: string) => {
      this.#errors = (this.#errors + text).slice(0, KEPT_CHARACTERS);
    });
    this.ended = new Promise((resolve) => this.child.on("close", resolve).on("error", resolve));
  }

  /** The next thing that the process gives to `process.send`. */
  async says<Said>(ifNot: string): Promise<Said> {
    const stopped = this.ended.then(() => Promise.reject());
    const [said] = await this.expect(Promise.race([once(this.child, "message"), stopped]), ifNot);
    return said;
  }

  /** Calls a method by HTTP, on a connection of its own. */
  call<Result>(method: string, params: object): Promise<Result> {
    const reply = new Client(this.port).post(`/call/${method}`, params);
    const result = reply.then(({ status, body }) =>
      status === 200 ? JSON.parse(body) : Promise.reject(),
    );
    return this.expect(result, `A call of ${method} did not succeed.`);
  }

  /** If `work` fails or takes too long, this ends the server, and throws what that had to say. */
  async expect<Result>(work: Promise<Result>, ifNot: string): Promise<Result> {
    let timer: NodeJS.Timeout | undefined;
    const tooLong = new Promise<never>((_, reject) => {
      timer = setTimeout(reject, PATIENCE_SECONDS * 1000, TOO_LONG);
    });
    try {
      return await Promise.race([work, tooLong]);
    } catch (reason) {
      await this.kill();
      const printed = this.#errors.split(/^\s+at /m)[0].trim();
      throw new Cannot(`${ifNot} ${printed || (reason === TOO_LONG ? TOO_LONG : "")}`.trim());
    } finally {
      clearTimeout(timer);
    }
  }

  kill(): Promise<unknown> {
    this.child.kill("SIGKILL");
    return this.ended;
  }
}

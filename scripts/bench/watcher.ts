import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "../../shared/checker/paths.ts";
import type { Step } from "../../shared/checker/steps.ts";
import { type Files, writeFiles } from "../../shared/checker/subject/folder.ts";

/** A real `npm run step`, in a copy of the workbook, so that nobody's own files are saved over. */
export class Watcher {
  readonly child: ChildProcess;
  #folder: string;
  #output = "";
  #saves = 0;
  #exited: Promise<unknown>;

  /** `root` is an empty folder inside the workbook, where the packages can be found. */
  constructor(root: string, step: Step, files: Files) {
    for (const name of ["package.json", "tsconfig.json", "shared", "solutions", "test"]) {
      cpSync(join(ROOT, name), join(root, name), { recursive: true });
    }
    this.#folder = join(root, "steps", step.name);
    writeFiles(this.#folder, files);
    const cli = join(root, "shared", "workbook", "cli.ts");
    this.child = spawn(process.execPath, ["--import", "tsx", cli, "step", `${step.number}`], {
      cwd: root,
      env: { ...process.env, INIT_CWD: root, PORT: "0" },
      stdio: ["ignore", "pipe", "inherit"],
    });
    this.child.stdout?.setEncoding("utf8").on("data", (text: string) => {
      this.#output += text;
    });
    this.#exited = once(this.child, "exit");
  }

  /** The next line that begins `Step N:`. */
  async verdict(): Promise<string> {
    const died = this.#exited.then(() => this.#output);
    for (;;) {
      const line = /^Step \d+: .*\n/m.exec(this.#output);
      if (line) {
        this.#output = "";
        return line[0].trim();
      }
      const next = await Promise.race([once(this.child.stdout ?? this.child, "data"), died]);
      if (typeof next === "string") throw new Error(`The step ended by itself.\n${next}`);
    }
  }

  /** Changes a file, and gives the verdict with the milliseconds that it took to come. */
  async save(name = "server.ts"): Promise<{ verdict: string; ms: number }> {
    const file = join(this.#folder, name);
    const code = `${readFileSync(file, "utf8")}void ${++this.#saves};\n`;
    const saved = performance.now();
    writeFileSync(file, code);
    const verdict = await this.verdict();
    return { verdict, ms: performance.now() - saved };
  }

  async stop(): Promise<void> {
    this.child.kill();
    await this.#exited;
  }
}

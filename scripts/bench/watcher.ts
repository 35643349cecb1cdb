import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "../../shared/checker/paths.ts";
import type { Step } from "../../shared/checker/steps.ts";
import { type Files, writeFiles } from "../../shared/checker/subject/folder.ts";

/** All but the steps. `root` is a folder inside the workbook, where the packages can be found. */
export function copyWorkbook(root: string): void {
  const names = [
    "package.json",
    "package-lock.json",
    "tsconfig.json",
    "shared",
    "solutions",
    "LICENSE",
    "test",
  ];
  for (const name of names) cpSync(join(ROOT, name), join(root, name), { recursive: true });
}

export const cliOf = (root: string): string => join(root, "shared", "workbook", "start-cli.js");

/** A real `npm run step`, in a copy of the workbook, so that nobody's own files are saved over. */
export class Watcher {
  readonly child: ChildProcess;
  /** That of the step's page, once there has been a verdict. */
  address = "";
  #folder: string;
  #output = "";
  #saves = 0;
  #newsAt?: number;
  #exited: Promise<unknown>;

  constructor(root: string, step: Step, files: Files) {
    copyWorkbook(root);
    this.#folder = join(root, "steps", step.name);
    writeFiles(this.#folder, files);
    this.child = spawn(process.execPath, [cliOf(root), "step", `${step.number}`], {
      cwd: root,
      env: { ...process.env, INIT_CWD: root, PORT: "0" },
      stdio: ["ignore", "pipe", "inherit"],
    });
    this.child.stdout?.setEncoding("utf8").on("data", (text: string) => {
      this.#output += text;
      this.address ||= /http:\S+\/_step/.exec(text)?.[0] ?? "";
      if (text.includes("Checking the rest")) this.#newsAt = performance.now();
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

  /** Changes the server, and gives the verdict with the milliseconds until it and its news came. */
  async save(): Promise<{ verdict: string; ms: number; newsMs?: number }> {
    const file = join(this.#folder, "server.ts");
    const code = `${readFileSync(file, "utf8")}void ${++this.#saves};\n`;
    const saved = performance.now();
    this.#newsAt = undefined;
    writeFileSync(file, code);
    const verdict = await this.verdict();
    return { verdict, ms: performance.now() - saved, newsMs: this.#newsAt && this.#newsAt - saved };
  }

  async stop(): Promise<void> {
    this.child.kill();
    await this.#exited;
  }
}

import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, mkdirSync, mkdtempSync, rmSync } from "node:fs";
import { basename, join } from "node:path";
import { expect, onTestFinished, vi } from "vitest";
import { ROOT } from "../../shared/checker/paths.ts";
import { allSteps } from "../../shared/checker/steps.ts";
import { writeFiles } from "../../shared/checker/subject/folder.ts";
import { starterOf } from "../../shared/workbook/work/starters.ts";

/** With these, a command takes its pipes for a terminal. */
export const AS_TERMINAL = {
  NODE_OPTIONS: `--import ${new URL("./as-terminal.js", import.meta.url)}`,
  NO_COLOR: "1",
  TERM: "xterm",
};

/** A workbook with untouched starters, for one test. It finds its packages in the real one. */
export function copyWorkbook(): string {
  mkdirSync(join(ROOT, ".scratch"), { recursive: true });
  const root = mkdtempSync(join(ROOT, ".scratch", "Zoë's book "));
  onTestFinished(() => rmSync(root, { recursive: true, force: true, maxRetries: 5 }));
  const filter = (path: string): boolean => basename(path) !== "proofs";
  for (const name of ["package.json", "tsconfig.json", "shared", "solutions", "test/steps"]) {
    cpSync(join(ROOT, name), join(root, name), { recursive: true, filter });
  }
  for (const step of allSteps()) writeFiles(join(root, "steps", step.name), starterOf(step));
  return root;
}

/** One of the workbook's commands, running as `npm run` would start it. */
export class Command {
  stdout = "";
  stderr = "";
  readonly child: ChildProcess;
  readonly exitCode: Promise<number>;

  constructor(root: string, args: string[], env: Record<string, string> = {}) {
    const cli = join(root, "shared", "workbook", "start-cli.js");
    this.child = spawn(process.execPath, [cli, ...args], {
      cwd: root,
      env: { ...process.env, INIT_CWD: root, PORT: "0", HOST: "", ...env },
    });
    for (const name of ["stdout", "stderr"] as const) {
      this.child[name].setEncoding("utf8").on("data", (text) => {
        this[name] += text;
      });
    }
    this.exitCode = once(this.child, "close").then(([code]) => code);
    onTestFinished(async () => {
      this.child.kill();
      await this.exitCode;
    });
  }

  /** Waits for output that matches, and forgets all output up to its end. Gives that output. */
  async printed(pattern: RegExp): Promise<string> {
    await vi.waitFor(() => expect(this.stdout, this.stderr).toMatch(pattern), { timeout: 60_000 });
    const { index, 0: found } = pattern.exec(this.stdout);
    const seen = this.stdout.slice(0, index + found.length);
    this.stdout = this.stdout.slice(seen.length);
    return seen;
  }
}

export async function run(root: string, args: string[], env: Record<string, string> = {}) {
  const command = new Command(root, args, env);
  const code = await command.exitCode;
  return { code, stdout: command.stdout, stderr: command.stderr };
}

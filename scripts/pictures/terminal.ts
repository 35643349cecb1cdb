import { spawn } from "node:child_process";
import { once } from "node:events";
import { homedir, tmpdir } from "node:os";
import { join } from "node:path";
import { stripVTControlCharacters } from "node:util";
import { ROOT } from "../../shared/checker/paths.ts";
import { asMarkup, type Window } from "./windows.ts";

const ESCAPE = "\u001b";
const COLOURS = ["#7882a6", "#ff9da4", "#6fdca0", "#f2cc7b", "#a5b0ff", "#e3a8f5", "#7fd8e8"];

export interface Printed {
  /** What the command printed, with its colour codes. */
  output: string;
  stop(): Promise<void>;
}

/**
 * Runs one of the workbook's commands, such as `["step", "1"]`, as if it printed to a terminal.
 * Waits for its end, or with `until`, for output that matches. It then runs on until `stop`.
 */
export async function printedBy(args: string[], until?: RegExp): Promise<Printed> {
  const asTerminal = "data:text/javascript,process.stdout.isTTY=true";
  const launch = join(ROOT, "shared", "workbook", "launch.js");
  const child = spawn(process.execPath, ["--import", asTerminal, launch, ...args], {
    cwd: ROOT,
    env: { ...process.env, INIT_CWD: ROOT, NO_COLOR: undefined, FORCE_COLOR: "1", TERM: "xterm" },
    stdio: ["ignore", "pipe", "inherit"],
  });
  const ended = once(child, "close");
  let output = "";
  await new Promise((resolve, reject) => {
    child.stdout.setEncoding("utf8").on("data", (text) => {
      output += text;
      if (until?.test(stripVTControlCharacters(output))) resolve(undefined);
    });
    ended.then(until ? () => reject(new Error(`It never printed ${until}:\n${output}`)) : resolve);
  });
  async function stop(): Promise<void> {
    child.kill();
    await ended;
  }
  return { output, stop };
}

/** A terminal of 80 columns, in which `typed` was typed and `output` was printed. */
export function terminalWindow(typed: string, output: string): Window {
  const path = [ROOT, homedir(), tmpdir()].find((folder) => output.includes(folder));
  if (path) throw new Error(`A picture must not show ${path}:\n${output}`);
  let look = { bold: false, dim: false, colour: "inherit" };
  const spans = `${ESCAPE}[2m$${ESCAPE}[0m ${typed}\n\n${output.trim()}`
    .split(new RegExp(`(?=${ESCAPE})`))
    .map((part) => {
      for (const code of /^.\[([\d;]*)m/.exec(part)?.[1].split(";").map(Number) ?? []) {
        if (code === 0 || code === 22) look = { ...look, bold: false, dim: false };
        if (code === 0 || (code >= 30 && code <= 39)) look.colour = COLOURS[code - 30] ?? "inherit";
        look.bold ||= code === 1;
        look.dim ||= code === 2;
      }
      const style = `color:${look.colour};font-weight:${look.bold ? 700 : 400};opacity:${look.dim ? 0.65 : 1}`;
      return `<span style="${style}">${asMarkup(stripVTControlCharacters(part))}</span>`;
    });
  return { title: "Terminal", dark: true, markup: `<pre>${spans.join("")}</pre>` };
}

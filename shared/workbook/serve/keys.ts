import { leave, onLeave } from "../process/leave.ts";

const CTRL_C = "\x03";
const CTRL_D = "\x04";

export const hasKeys = (): boolean => Boolean(process.stdin.isTTY && process.stdout.isTTY);

/** Calls `onKey` with each single key, in lower case. Ctrl-C still ends the command. */
export function listenForKeys(onKey: (key: string) => void): void {
  if (!hasKeys()) return;
  const { stdin } = process;
  stdin.setRawMode(true).setEncoding("utf8");
  onLeave(async () => stdin.setRawMode(false));
  // The terminal was closed.
  for (const event of ["end", "error"]) stdin.on(event, () => leave(130));
  stdin.on("data", (typed: string) => {
    // In raw mode, Ctrl-C is a character and no signal.
    if (typed.includes(CTRL_C)) void leave(130);
    else if (typed === CTRL_D) void leave(0);
    // More at once is an arrow key, or a command that was pasted into the wrong terminal.
    else if (typed.length === 1) onKey(typed.toLowerCase());
    else if (/^.[\r\n]+$/.test(typed)) onKey(typed[0].toLowerCase());
  });
}

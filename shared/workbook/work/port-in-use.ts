// The checks always call the server localhost:3000. What is printed must work when it is pasted.
import type { Verdict } from "../../checker/verdict.ts";
import { StateFile } from "./state.ts";

export const USUAL_PORT = 3000;

const record = () => new StateFile<{ pid: number; port: number }>("serving");

/** Lets a command in another terminal know where `npm run step` is serving. */
export function announcePort(port: number): void {
  record().write({ pid: process.pid, port });
}

/** The port of a running `npm run step`, or else the one that it would ask for. */
export function portInUse(): number {
  const serving = record().read();
  try {
    if (serving && process.kill(serving.pid, 0)) return serving.port;
  } catch {
    // That command has ended.
  }
  return Number(process.env.PORT) || USUAL_PORT;
}

export const textAtPort = (text: string, port: number): string =>
  text.replaceAll(`http://localhost:${USUAL_PORT}`, `http://localhost:${port}`);

export function verdictAtPort({ passed, checks }: Verdict, port: number): Verdict {
  const moved = checks.map((check) => {
    const { finding } = check;
    if (!finding?.tried?.startsWith("curl") || finding.isQuoted) return check;
    return { ...check, finding: { ...finding, tried: textAtPort(finding.tried, port) } };
  });
  return { passed, checks: moved };
}

import { spawn } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:net";
import { join } from "node:path";
import { onTestFinished } from "vitest";
import { ROOT } from "../../shared/checker/paths.ts";
import { findStep } from "../../shared/checker/steps.ts";

/** Runs a solution with no workbook around it. `start` runs it again, and gives a new `stop`. */
export async function deploy(number) {
  const probe = createServer().listen(0, "127.0.0.1");
  await once(probe, "listening");
  const { port } = probe.address();
  await once(probe.close(), "close");
  const args = ["--import", "tsx", join(findStep(number).solution, "server.ts")];
  async function start() {
    const server = spawn(process.execPath, args, {
      cwd: ROOT,
      env: { ...process.env, PORT: `${port}` },
    });
    onTestFinished(() => void server.kill());
    await once(server.stdout, "data");
    return () => server.kill() && once(server, "exit");
  }
  return { url: `http://localhost:${port}`, start, stop: await start() };
}

// Part two's servers as a client meets them: on a real port, and on the real clock.
import { fork } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { onTestFinished, vi } from "vitest";
import websocket from "websocket";
import { ROOT } from "../../shared/checker/paths.ts";
import { allSteps, type Step } from "../../shared/checker/steps.ts";
import { needsOf } from "../../shared/workbook/serve/needs.ts";
import { ownSchema } from "./postgres.ts";

export const partTwo = (): Step[] => allSteps().filter(({ number }) => number >= 8);

/** Waits for something to become true, and gives it. The limit is only for a hang. */
export const until = <T>(found: () => T | Promise<T>) =>
  vi.waitUntil(found, { timeout: 60_000, interval: 5 });

/** Runs a solution as it would be deployed, until the test ends. */
export async function runSolution(step: Step, env: Record<string, string> = {}) {
  // A DATABASE_URL from outside may hold a real chat, so the server gets a schema of its own.
  if (needsOf(step).postgres && !env.DATABASE_URL) {
    env = { DATABASE_URL: (await ownSchema()).url, ...env };
  }
  const data = mkdtempSync(join(tmpdir(), "chat-data-"));
  const child = fork(join(step.solution, "server.ts"), {
    cwd: ROOT,
    execArgv: ["--import", "tsx"],
    env: { ...process.env, PORT: "0", LOG_CALLS: "0", DATA_DIR: data, ...env },
    silent: true,
  });
  const exited = once(child, "exit");
  onTestFinished(async () => {
    child.kill("SIGKILL");
    await exited;
    rmSync(data, { recursive: true, force: true, maxRetries: 5 });
  });
  let printed = "";
  for (const stream of [child.stdout, child.stderr]) {
    stream.on("data", (bytes) => {
      printed += bytes;
    });
  }
  const port = await until(() => {
    if (child.exitCode !== null) throw new Error(`The server ended:\n${printed}`);
    return /Listening on port (\d+)/.exec(printed)?.[1];
  });
  return { url: `http://127.0.0.1:${port}`, child, exited, printed: () => printed };
}

/** A socket that keeps every frame. It rejects if the handshake is refused. */
export async function connectTo(url: string, headers: Record<string, string> = {}) {
  const size = 2 ** 28;
  const client = new websocket.client({ maxReceivedFrameSize: size, maxReceivedMessageSize: size });
  const frames = [];
  const connection = await new Promise<websocket.connection>((resolve, reject) => {
    client.on("connectFailed", reject).on("connect", (opened) => {
      opened.on("error", () => {});
      opened.on("message", ({ utf8Data }) => frames.push(JSON.parse(utf8Data)));
      resolve(opened);
    });
    client.connect(url.replace(/^http/, "ws"), undefined, undefined, headers);
  });
  onTestFinished(() => void connection.socket.destroy());
  // The package forgets the server's close code if a reset follows it, so it is taken on the way.
  const closed = new Promise<number>((resolve) => {
    const processFrame = connection.processFrame.bind(connection);
    connection.on("close", resolve).processFrame = (frame) => {
      if (frame.opcode === 8) resolve(frame.closeStatus);
      processFrame(frame);
    };
  });
  const send = (frame: unknown): void =>
    connection.sendUTF(typeof frame === "string" ? frame : JSON.stringify(frame));

  /** Takes the first frame that matches out of `frames`, once there is one. */
  async function take(matches: (frame) => unknown) {
    await until(() => frames.some(matches));
    return frames.splice(frames.findIndex(matches), 1)[0];
  }
  let calls = 0;
  /** Makes a JSON-RPC call, and gives the whole reply. */
  function call(method: string, params?: object) {
    const id = `call ${++calls}`;
    send({ jsonrpc: "2.0", id, method, params });
    return take((frame) => frame.id === id);
  }
  const next = (command: string) => take((frame) => frame.command === command);
  return { connection, frames, closed, send, take, call, next };
}

export async function postTo(url: string, body: unknown, headers: Record<string, string> = {}) {
  const reply = await fetch(url, {
    method: "POST",
    headers: { "Content-Type": "application/json", ...headers },
    body: typeof body === "string" ? body : JSON.stringify(body),
  });
  return { status: reply.status, text: await reply.text() };
}

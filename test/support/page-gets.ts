// A case's page, in a simulated browser.
import { once } from "node:events";
import { JSDOM, VirtualConsole } from "jsdom";
import { onTestFinished } from "vitest";
import { emptyServer, until } from "./loopback.ts";

/** Runs the page, and then sends it `frames` over a real socket. */
export async function pageGets(frames, runPage) {
  const { webSocketServer, address } = await emptyServer();
  const errors = [];
  const virtualConsole = new VirtualConsole();
  for (const kind of ["jsdomError", "error", "warn"]) {
    virtualConsole.on(kind, (error) => errors.push(String(error)));
  }
  const { window } = new JSDOM("<output></output>", { virtualConsole });
  onTestFinished(() => window.close());

  const socket = new window.WebSocket(address);
  const asked = once(webSocketServer, "request");
  const output = window.document.querySelector("output");
  await runPage({ socket, output });
  let arrived = 0;
  socket.addEventListener("message", () => arrived++);
  const connection = (await asked)[0].accept();
  for (const frame of frames) connection.sendUTF(frame);
  await until(() => arrived === frames.length || socket.readyState === socket.CLOSED);
  return { output: output.textContent, errors };
}

// Real servers and sockets for the cases to predict. Each ends with its test.
import { once } from "node:events";
import http from "node:http";
import net from "node:net";
import { setImmediate } from "node:timers/promises";
import express from "express";
import { onTestFinished, vi } from "vitest";
import { server as WebSocketServer } from "websocket";
import { WebSocket } from "ws";

const { listen } = net.Server.prototype;

async function onLoopback(server) {
  const sockets = [];
  server.on("connection", (socket) => sockets.push(socket.on("error", () => {})));
  onTestFinished(() => {
    server.close();
    for (const socket of sockets) socket.destroy();
  });
  await once(listen.call(server, 0, "127.0.0.1"), "listening");
  const { port } = server.address();
  const url = `http://127.0.0.1:${port}`;
  return {
    server,
    port,
    url,
    address: `ws://127.0.0.1:${port}`,
    /** As in a page that came from this server. */
    fetch: (path, options) => fetch(url + path, options),
  };
}

/** An Express app with no routes yet, and a `WebSocketServer` on its port. */
export async function emptyServer() {
  const app = express();
  const httpServer = http.createServer(app);
  const webSocketServer = new WebSocketServer({ httpServer });
  return { app, webSocketServer, ...(await onLoopback(httpServer)) };
}

/** A step's solution, with an empty store. */
export async function solutionServer(step) {
  vi.resetModules();
  const listening = vi.spyOn(net.Server.prototype, "listen").mockReturnThis();
  try {
    await import(`../../solutions/${step}/server.ts`);
    return await onLoopback(listening.mock.contexts[0]);
  } finally {
    listening.mockRestore();
  }
}

/** A way to `port`. After `die`, its open sockets pass nothing on, not even a close. */
export async function lineTo(port) {
  const ends = [];
  const relay = net.createServer({ allowHalfOpen: true }, (page) => {
    const server = net.connect({ port, host: "127.0.0.1", allowHalfOpen: true });
    onTestFinished(() => void server.destroy());
    ends.push(
      page,
      server.on("error", () => {}),
    );
    page.pipe(server).pipe(page);
  });
  const die = () => ends.forEach((end) => void end.unpipe().resume());
  return { ...(await onLoopback(relay)), die };
}

/** An open socket, whose `got` lists the texts that have come. */
export async function openSocket(address) {
  const socket = Object.assign(new WebSocket(address), { got: [] });
  socket.on("message", (text) => socket.got.push(String(text)));
  await once(socket, "open");
  return socket;
}

/** A pong comes after all that was sent before it, so what has not come by then never will. */
export async function caughtUp(socket) {
  socket.ping();
  await once(socket, "pong");
  return socket.got;
}

export async function until(isSo) {
  while (!isSo()) await setImmediate();
}

export const postOf = (body) => ({
  method: "POST",
  headers: { "Content-Type": "application/json" },
  body: JSON.stringify(body),
});

export function fakeClock(...toFake) {
  vi.useFakeTimers({ toFake });
  onTestFinished(() => void vi.useRealTimers());
}

import { vi } from "vitest";
import { WebSocket } from "ws";
import { casesOfStep } from "../../../support/cases.ts";
import { caughtUp, emptyServer, fakeClock, openSocket, until } from "../../../support/loopback.ts";
import { pageGets } from "../../../support/page-gets.ts";

const { measure, run } = casesOfStep(1);

measure(
  "no-accept",
  { opens: "open", waits: "connecting", refused: "error", "express-answers": "status 200" },
  async () => {
    const { app, webSocketServer, address, fetch } = await emptyServer();
    app.get("/", (_req, res) => res.send("<p>The page</p>"));
    const log = vi.fn();
    await run("no-accept", { webSocketServer, console: { log } });

    let state = "connecting";
    new WebSocket(address)
      .on("open", () => (state = "open"))
      .on("error", () => (state = "error"))
      .on("unexpected-response", (_req, res) => (state = `status ${res.statusCode}`));
    fakeClock("setTimeout", "clearTimeout");
    await until(() => log.mock.calls.length > 0 || state !== "connecting");
    vi.advanceTimersByTime(10_000);
    vi.useRealTimers();
    // Any answer to the handshake would come before the answer to a later request.
    await fetch("/");
    return state;
  },
);

const ALL = ["one", "two", "three"];
measure(
  "three-frames",
  {
    "first-only": { got: ["one"], requests: 1 },
    "request-each": { got: ALL, requests: 3 },
    "no-http": { got: ALL, requests: 0 },
    "one-request": { got: ALL, requests: 1 },
  },
  async () => {
    const { server, webSocketServer, address } = await emptyServer();
    let requests = 0;
    server.on("request", () => requests++).on("upgrade", () => requests++);
    await run("three-frames", { webSocketServer });
    return { got: await caughtUp(await openSocket(address)), requests };
  },
);

measure(
  "two-faults",
  {
    same: { output: "", error: "none" },
    "unknown-event": { output: "", error: "names the event" },
    "unheard-frame": { output: "", error: "other" },
  },
  async () => {
    const { output, errors } = await pageGets(["Hello"], (page) => run("two-faults", page));
    if (errors.length === 0) return { output, error: "none" };
    return { output, error: errors.join().includes("mesage") ? "names the event" : "other" };
  },
);

measure(
  "second-page",
  { both: [["News"], ["News"]], first: [["News"], []], second: [[], ["News"]] },
  async () => {
    const { webSocketServer, address } = await emptyServer();
    const sendNews = await run("second-page", { webSocketServer }, "sendNews");
    const pages = [await openSocket(address), await openSocket(address)];
    sendNews();
    return Promise.all(pages.map(caughtUp));
  },
);

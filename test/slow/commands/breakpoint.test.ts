// Starts a step as .vscode/launch.json says, and does what an editor's debugger then does.

import { spawn } from "node:child_process";
import { EventEmitter, once } from "node:events";
import { readFileSync } from "node:fs";
import { SourceMap } from "node:module";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, onTestFinished, test, vi } from "vitest";
import websocket from "websocket";
import { ROOT } from "../../../shared/checker/paths.ts";
import { findStep } from "../../../shared/checker/steps.ts";
import { starterOf } from "../../../shared/workbook/work/starters.ts";
import { scratchFolder } from "../../support/programs.ts";
import { freePort } from "../../support/raw-wire.ts";

async function attach(address: string) {
  const client = new websocket.client();
  client.connect(address);
  const [connection] = await once(client, "connect");
  const events = new EventEmitter();
  connection.on("error", () => {});
  connection.on("message", ({ utf8Data }) => {
    const { id, method, result, params } = JSON.parse(utf8Data);
    events.emit(method ?? `${id}`, params ?? result);
  });
  let id = 0;
  async function call(method: string, params = {}) {
    connection.sendUTF(JSON.stringify({ id: ++id, method, params }));
    return (await once(events, `${id}`))[0];
  }
  return { events, call };
}

test("a breakpoint in a step's TypeScript binds, stops a request, and shows its values", async () => {
  const starter = starterOf(findStep(7));
  const folder = scratchFolder(starter);
  const line = starter["server.ts"].split("\n").findIndex((text) => text.includes("req.body = "));
  const [config] = JSON.parse(
    readFileSync(join(ROOT, ".vscode/launch.json"), "utf8"),
  ).configurations;
  const fill = (text: string) =>
    text.replace(
      /\$\{(\w+)\}/,
      (_, name) => ({ fileDirname: folder, workspaceFolder: ROOT })[name],
    );
  const port = await freePort();
  const child = spawn(
    process.execPath,
    ["--inspect=0", ...config.runtimeArgs, fill(config.program)],
    {
      cwd: fill(config.cwd),
      env: { ...process.env, PORT: `${port}` },
    },
  );
  onTestFinished(async () => void (child.kill() && (await once(child, "close"))));
  let printed = "";
  for (const stream of [child.stdout, child.stderr]) stream.on("data", (text) => (printed += text));
  await vi.waitFor(() => expect(printed).toContain("Listening on port"), 60_000);

  const { events, call } = await attach(/ws:\S+/.exec(printed)[0]);
  const scripts = [];
  events.on("Debugger.scriptParsed", (script) => scripts.push(script));
  await call("Debugger.enable");
  const { scriptId, url, sourceMapURL } = scripts.find(({ url }) => url.endsWith("/server.ts"));
  const map = new SourceMap(
    JSON.parse(Buffer.from(sourceMapURL.split(",")[1], "base64").toString()),
  );
  const [source] = map.payload.sources;
  const named = source.startsWith("file:") ? fileURLToPath(source) : join(source);
  expect([fileURLToPath(url), named]).toEqual([
    join(folder, "server.ts"),
    join(folder, "server.ts"),
  ]);

  const lineOf = (at) => Object(map.findEntry(at.lineNumber, at.columnNumber)).originalLine;
  const start = { scriptId, lineNumber: 0 };
  const { locations } = await call("Debugger.getPossibleBreakpoints", { start });
  const location = locations.find((each) => lineOf(each) === line);
  const { breakpointId } = await call("Debugger.setBreakpoint", { location });

  const paused = once(events, "Debugger.paused");
  const reply = fetch(`http://localhost:${port}`, { method: "POST", body: '["Bees"]' });
  const [{ hitBreakpoints, callFrames }] = await paused;
  expect([hitBreakpoints, lineOf(callFrames[0].location)]).toEqual([[breakpointId], line]);
  const ask = { callFrameId: callFrames[0].callFrameId, expression: "body[0]" };
  expect((await call("Debugger.evaluateOnCallFrame", ask)).result.value).toBe("Bees");
  await call("Debugger.resume");
  expect(await (await reply).text()).toContain("1 subject: Bees.");
});

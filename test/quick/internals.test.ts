// Each private part of Node that the workbook uses. If one of these fails, this Node has changed
// that part: mend the node-internals.ts that the test imports it from.
import { spawnSync } from "node:child_process";
import { once } from "node:events";
import { request } from "node:http";
import { createServer, type Socket } from "node:net";
import { expect, test } from "vitest";
import { ROOT } from "../../shared/checker/paths.ts";
import { hasHeardTheEnd } from "../../shared/checker/process/node-internals.ts";
import { setRawHead } from "../../shared/wire/node-internals.ts";
import { dial, End, eventually, head, listenOn } from "../support/raw-wire.ts";

test("Node's private _storeHeader still sends a request's head exactly as it is given", async () => {
  const server = createServer();
  const sent = request({ host: "127.0.0.1", port: await listenOn(server), setHost: false });
  sent.on("error", () => {}).removeHeader("Connection");
  setRawHead(sent, "GET /a HTTP/1.0", ["x-A", "1", "B", "2", "X-a", "3"]);
  sent.end();
  const [socket] = await once(server, "connection");
  await new End(socket).gets(head("GET /a HTTP/1.0", "x-A: 1", "B: 2", "X-a: 3"));
});

test("Node's private _handle.setBlocking still makes a write to a pipe end at once", () => {
  // The write is more than a pipe holds, and the process ends before Node could write any more.
  const program = `import { makeBlocking } from "./shared/checker/process/node-internals.ts";
    makeBlocking(process.stdout);
    process.stdout.write("a".repeat(8_000_000));
    process.exit();`;
  const args = ["--import", "tsx", "--input-type=module", "--eval", program];
  const { stdout, stderr } = spawnSync(process.execPath, args, { cwd: ROOT, maxBuffer: Infinity });
  expect(stdout.length, `${stderr}`).toBe(8_000_000);
});

test("Node's private _compile still lets a file be changed as it is loaded", () => {
  const program = `import { beforeCompiling } from "./shared/checker/process/node-internals.ts";
    beforeCompiling(() => 'process.stdout.write("changed");');
    process.getBuiltinModule("module").createRequire(import.meta.url)("vary");`;
  const args = ["--import", "tsx", "--input-type=module", "--eval", program];
  const { stdout, stderr } = spawnSync(process.execPath, args, { cwd: ROOT });
  expect(`${stdout}`, `${stderr}`).toBe("changed");
});

test("Node's private _readableState.ended still shows a close that nobody has read", async () => {
  const server = createServer();
  const client = dial(await listenOn(server));
  const [socket]: Socket[] = await once(server, "connection");
  client.send("unread");
  await eventually(() => expect(socket.readableLength).toBe(6));
  expect(hasHeardTheEnd(socket)).toBe(false);
  client.socket.end();
  await eventually(() => expect(hasHeardTheEnd(socket)).toBe(true));
  expect(socket.readableEnded).toBe(false);
  socket.destroy();
});

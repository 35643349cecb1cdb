import { once } from "node:events";
import { createServer, get, type RequestListener } from "node:http";
import { buffer } from "node:stream/consumers";
import { gzipSync } from "node:zlib";
import { describe, expect, onTestFinished, test } from "vitest";
import { FrameReader, writeFrame } from "../../shared/wire/frames.ts";
import { ROWS_LIMIT } from "../../shared/wire/inspector/history.ts";
import { Inspector } from "../../shared/wire/inspector/inspector.ts";
import { STALE, type View } from "../../shared/wire/inspector/protocol.ts";
import { dial, eventually, head, listenOn } from "./support/raw-wire.ts";

const VISIT = { "Sec-Fetch-Mode": "navigate" };
const TAG = /<script src="\/_wire\/page.js" data-load="\w+" data-version="([\w-]+)"><\/script>/;

/** An inspector in front of `handler`. With no handler, the server is down. */
async function inspect(handler?: RequestListener) {
  const target = handler && (await listenOn(createServer(handler)));
  const inspector = new Inspector(() => target);
  const peer = { address: "127.0.0.1" };
  // A test must not open its port to the network, so it says where each connection came from.
  const from = (own) => (req, other) =>
    own(Object.defineProperty(req.socket, "remoteAddress", { value: peer.address }) && req, other);
  const { ownRequest, ownUpgrade } = inspector.entrance;
  const own = { ownRequest: from(ownRequest), ownUpgrade: from(ownUpgrade) };
  const port = await inspector.wire.listen({ ...inspector.entrance, ...own });
  onTestFinished(() => inspector.wire.close());

  async function ask(path: string, headers = {}) {
    const options = { host: "127.0.0.1", port, path, agent: false };
    const [reply] = await once(
      get({ ...options, headers: { Host: "localhost", ...headers } }),
      "response",
    );
    const bytes = await buffer(reply);
    return { status: reply.statusCode, headers: reply.headers, bytes, text: `${bytes}` };
  }

  async function socketTo(path: string, more = {}) {
    const headers = { Host: "localhost", Origin: "http://localhost", ...more };
    const upgrade = { Connection: "Upgrade", Upgrade: "websocket", "Sec-WebSocket-Version": 13 };
    const lines = Object.entries({ ...headers, ...upgrade, "Sec-WebSocket-Key": "a".repeat(24) });
    const end = dial(port);
    end.send(head(`GET ${path} HTTP/1.1`, ...lines.map((line) => line.join(": "))));
    await eventually(() => expect(end.unread).toContain("\r\n\r\n"));
    const frames = () =>
      new FrameReader().add(Buffer.from(end.unread.replace(/^.*?\r\n\r\n/s, ""), "latin1"));
    const last = () => eventually(() => frames().at(-1).payload);
    return { end, status: Number(end.unread.split(" ")[1]), frames, last };
  }

  const feed = `/_wire/traffic?${/data-key="(.+?)"/.exec((await ask("/_wire")).text)[1]}`;
  async function watch() {
    const socket = await socketTo(feed);
    const view = (): View => JSON.parse(`${socket.frames().at(-1).payload}`);
    const tell = (order: unknown) => socket.end.send(writeFrame(JSON.stringify(order), true));
    const shows = (part: object) => eventually(() => expect(view()).toMatchObject(part));
    return { ...socket, view, tell, shows };
  }
  return { inspector, port, peer, feed, ask, socketTo, watch };
}

const hello: RequestListener = (_req, res) => res.end("hello");

describe("answers only its own page on this machine:", () => {
  test.for([
    ["another machine", "192.0.2.7", {}],
    ["another machine, over IPv6", "::ffff:192.0.2.7", {}],
    ["another name", "127.0.0.1", { Host: "localhost.test", Origin: "http://localhost.test" }],
    ["a tunnel's visitor", "127.0.0.1", { "X-Forwarded-For": "192.0.2.7" }],
  ])("%s gets the learner's app and its reloads, and no more", async ([, address, headers]) => {
    const { peer, ask, socketTo, feed } = await inspect(hello);
    peer.address = address;
    expect((await ask("/_wire", headers)).status).toBe(403);
    expect((await socketTo(feed, headers)).status).toBe(403);
    expect((await ask("/", headers)).text).toBe("hello");
    expect((await ask("/_wire/page.js", headers)).status).toBe(200);
    expect((await socketTo("/_wire/page", headers)).status).toBe(101);
  });

  test("another site's page gets no socket, even with the key", async () => {
    const { socketTo, feed } = await inspect(hello);
    for (const Origin of ["http://localhost:8080", "http://other.test", "null", ""]) {
      expect((await socketTo(feed, { Origin })).status).toBe(403);
      expect((await socketTo("/_wire/page", { Origin })).status).toBe(403);
    }
  });

  test("a script in the learner's page cannot fetch the key, and gets nothing without it", async () => {
    const { ask, socketTo } = await inspect(hello);
    expect((await ask("/_wire", { "Sec-Fetch-Dest": "empty" })).status).toBe(403);
    const socket = await socketTo("/_wire/traffic?guess");
    await socket.last();
    const got = socket.frames().map(({ type, payload }) => [type, payload.readUInt16BE()]);
    expect(got).toEqual([["close", STALE]]);
    const { headers } = await ask("/_wire");
    expect(headers["content-security-policy"]).toMatch(/^default-src 'none'; script-src 'sha256-/);
    expect(headers["cross-origin-opener-policy"]).toBe("same-origin");
  });

  test("nonsense ends one socket and nothing else", async () => {
    const { watch, ask } = await inspect(hello);
    for (const bad of [null, 7, {}, { command: "x".repeat(2000) }]) {
      const watcher = await watch();
      watcher.tell(bad);
      await eventually(() => expect(watcher.frames().at(-1).type).toBe("close"));
      watcher.end.socket.resetAndDestroy();
    }
    const { tell, shows } = await watch();
    for (const ms of [-1, 1e9, "5", null]) tell({ command: "latency", ms });
    tell({ command: "fail" });
    await shows({ switches: { latencyMs: 0, fail: true }, rows: [] });
    expect((await ask("/_wireless", VISIT)).text).toBe("hello");
  });
});

describe("shows", () => {
  test.for([
    ['{"a":"short"}', '200 {"a":"short"}'],
    ['{"cursor":"062fc669-0484_1","messages":[]}', "200 {messages: []}"],
    ['{"command":"new","message":{"user":"Ada","text":"hi 1"}}', "200 {new · Ada · hi 1}"],
    ['{"jsonrpc":"2.0","id":3,"method":"react","params":{"to":"like"}}', "200 #3 react {like}"],
    ['{"jsonrpc":"2.0","id":3,"result":null}', "200 #3 result null"],
    ['{"jsonrpc":"2.0","id":0,"error":{"code":404,"message":"No."}}', "200 #0 error {404 · No.}"],
    [
      '[{"jsonrpc":"2.0","method":"ping"},{"jsonrpc":"2.0","id":1,"result":0}]',
      "200 [ping, #1 result 0]",
    ],
    [
      '{"long enough to be shortened": but not JSON}',
      '200 {"long enough to be shortened": but not JSON}',
    ],
  ])("%s on its arrow as %s", async ([body, label]) => {
    const { ask, watch } = await inspect((_req, res) => res.end(body));
    await ask("/?since=062fc669-0484-437a_12&wait=25");
    await (await watch()).shows({ rows: [{ label: "GET /?since=062f…_12&wait=25" }, { label }] });
  });

  test("curl's request, and a held poll until it is answered", async () => {
    const held = [];
    const { ask, watch } = await inspect((_req, res) => held.push(res));
    const { shows, tell, view } = await watch();
    const asking = ask("/poll", { "User-Agent": "curl/8.0.0" });
    const request = { label: "GET /poll", lines: { curl: "waiting" } };
    await shows({ lanes: [{ name: "curl" }], rows: [request] });
    held[0].end("news");
    await asking;
    await shows({
      rows: [request, { label: "200 news", arrow: { waitedMs: expect.any(Number) } }],
    });
    expect(view().rows[1].lines).toEqual({});
    tell({ command: "select", id: view().rows[0].id });
    await shows({ selected: { headers: expect.arrayContaining(["User-Agent", "curl/8.0.0"]) } });
  });

  test("only the latest rows, and counts of everything", async () => {
    const reply = `${head("HTTP/1.1 200 OK", "Connection: keep-alive", "Content-Length: 2")}hi`;
    const { port, watch } = await inspect((req) => req.socket.write(reply) && undefined);
    const [client, request, requests] = [
      dial(port),
      head("GET / HTTP/1.1", "Host: x"),
      ROWS_LIMIT / 2 + 5,
    ];
    for (let i = 0; i < requests; i++) {
      client.send(request);
      while (client.unread.length < reply.length * (i + 1)) await once(client.socket, "data");
    }
    const { shows, view, tell } = await watch();
    await shows({ counts: { requests, bytes: requests * (request.length + reply.length) } });
    expect(view().rows).toHaveLength(ROWS_LIMIT);
    tell({ command: "clear" });
    await shows({ rows: [], counts: { requests: 0, bytes: 0 } });
  });
});

test("the switches turn off when the last inspector closes", async () => {
  const { watch, ask } = await inspect(hello);
  const { tell, shows, end } = await watch();
  for (const command of ["latency", "hold", "fail"]) tell({ command, ms: 2000 });
  await shows({ switches: { latencyMs: 2000, hold: "armed", fail: true } });
  end.socket.end();
  await eventually(() => expect(end.socket.closed).toBe(true));
  expect((await ask("/")).text).toBe("hello");
  await (await watch()).shows({ switches: { latencyMs: 0, hold: "off", fail: false } });
});

describe("the script that reloads a page", () => {
  const serving = (body: string | Buffer, headers = {}, status = 200) =>
    inspect((_req, res) =>
      res.writeHead(status, { "Content-Type": "text/html", ...headers }).end(body),
    );

  test.for([
    "<!DOCTYPE html>\n<html lang=en><head>|<title>é</title>",
    "\ufeff<!-- <head> --><!doctype html>|<header>",
    '<?xml version="1.0"?>\r\n<!doctype html><!-- é -->\r\n<html title="a>b">|<p>',
    "|<!doctype ht",
    "|just text",
    "|",
  ])("goes where the bar is in %j", async (marked) => {
    const html = marked.replace("|", "");
    const { ask } = await serving(html, { "Content-Length": Buffer.byteLength(html), ETag: '"a"' });
    const { text, headers } = await ask("/", VISIT);
    expect(text.replace(TAG, "|")).toBe(marked);
    expect([headers.etag, headers["cache-control"]]).toEqual([undefined, "no-store"]);
    expect((await ask("/")).text).toBe(html);
  });

  test("goes into a page that was saved as UTF-16", async () => {
    const { ask } = await serving(Buffer.from("\ufeff<!doctype html>é", "utf16le"));
    const { bytes } = await ask("/", VISIT);
    expect(bytes.toString("utf16le").replace(TAG, "|")).toBe("\ufeff<!doctype html>|é");
  });

  test("stays out of data and of compressed pages", async () => {
    const data = await serving("[]", { "Content-Type": "application/json" });
    expect((await data.ask("/", VISIT)).text).toBe("[]");
    const packed = await serving(gzipSync("<p>"), { "Content-Encoding": "gzip" });
    expect((await packed.ask("/", VISIT)).bytes).toEqual(gzipSync("<p>"));
  });

  test("is allowed by a page's own policy, which allows nothing more than before", async () => {
    const policy = "default-src 'none'; script-src 'self'";
    const { ask } = await serving("", { "Content-Security-Policy": policy });
    expect((await ask("/", VISIT)).headers["content-security-policy"].split("; ").sort()).toEqual([
      "connect-src ws://localhost/_wire/",
      "default-src 'none'",
      "script-src 'self' http://localhost/_wire/",
    ]);
  });

  test("learns of a save that came while its page was on the way", async () => {
    const held = [];
    const { ask, inspector, socketTo } = await inspect((_req, res) => held.push(res));
    const loading = ask("/", VISIT);
    await eventually(() => expect(held).toHaveLength(1));
    inspector.serverChanged();
    const { status, text } = await loading;
    expect([status, TAG.test(text)]).toEqual([502, true]);
    expect(`${await (await socketTo("/_wire/page")).last()}`).not.toBe(TAG.exec(text)[1]);
  });

  test("is in the page that says that the server is down, where curl gets a line", async () => {
    const { ask, socketTo } = await inspect();
    const { text } = await ask("/", VISIT);
    expect(text).toContain("<h1>Your server is not running</h1>");
    expect(`${await (await socketTo("/_wire/page")).last()}`).toBe(TAG.exec(text)[1]);
    expect(await ask("/", { "User-Agent": "curl/8.0.0" })).toMatchObject({
      status: 502,
      text: "Your server is not running. The terminal says why.\n",
    });
  });
});

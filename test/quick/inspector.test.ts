import { once } from "node:events";
import type { RequestListener } from "node:http";
import { describe, expect, test } from "vitest";
import { opensToOthers } from "../../shared/wire/inspector/access.ts";
import { ROWS_LIMIT } from "../../shared/wire/inspector/history.ts";
import { STALE } from "../../shared/wire/inspector/protocol.ts";
import { inspect, VISIT } from "../support/inspecting.ts";
import { dial, eventually, head } from "../support/raw-wire.ts";

const hello: RequestListener = (_req, res) => res.end("hello");

describe("answers only its own page on this machine:", () => {
  test.for([
    ["another machine", "192.0.2.7", {}],
    ["another machine, over IPv6", "::ffff:192.0.2.7", {}],
    ["another name", "127.0.0.1", { Host: "localhost.test", Origin: "http://localhost.test" }],
    ["a tunnel's visitor", "127.0.0.1", { "X-Forwarded-For": "192.0.2.7" }],
  ])("%s gets the learner's app and its reloads, and no more", async ([, address, headers]) => {
    const { inspector, peer, ask, socketTo, feed } = await inspect(hello);
    inspector.admits = () => true;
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

describe("a running step", () => {
  const away = { "Sec-Fetch-Site": "cross-site" };

  test.for([
    [403, { Host: "other.test:3000" }],
    [403, { Host: "localhost.other.test" }],
    [403, { Host: "127.0.0.1.other.test" }],
    [403, { Origin: "https://other.test" }],
    [403, { Origin: "http://localhost@other.test" }],
    [403, { Origin: "null" }],
    [403, { ...away, Origin: "null", "Sec-Fetch-Dest": "document" }],
    [403, { ...away, "Sec-Fetch-Dest": "iframe" }],
    [403, { ...away, "Sec-Fetch-Dest": "script", Referer: "https://other.test/" }],
    [200, {}],
    [200, { Host: "[::1]:3000", Origin: "http://127.0.0.1:5500" }],
    [200, { Host: "LOCALHOST", Origin: "https://chat.localhost" }],
    [200, { Origin: "null", "Sec-Fetch-Site": "same-origin" }],
    [200, { ...away, "Sec-Fetch-Dest": "script", Referer: "http://127.0.0.1:5500/" }],
    [200, { ...away, "Sec-Fetch-Dest": "document", Referer: "https://other.test/" }],
  ])("answers %i to %j", async ([status, headers]) => {
    const { ask, socketTo } = await inspect(hello);
    expect((await ask("/", headers)).status).toBe(status);
    const { Host, Origin } = headers;
    if (Host || Origin) expect((await socketTo("/", headers)).status).toBe(status);
  });

  test("is opened only by a HOST that other machines can reach", () => {
    const hosts = [undefined, "", "localhost", "127.0.0.2", "::1", "0.0.0.0", "::", "192.0.2.7"];
    expect(hosts.filter((host) => opensToOthers(host))).toEqual(["0.0.0.0", "::", "192.0.2.7"]);
  });
});

describe("shows", () => {
  test.for([
    '{"name":"Ana","password":"s3\\"cret s3"}',
    '[{"jsonrpc":"2.0","id":1,"method":"sign-in","params":{"newPassword" : "s3"}}]',
    '{"name":"Ana","password":"s3 and cut short',
    "name=Ana&password=s3+s3",
    '--x\r\nContent-Disposition: form-data; name="password"\r\n\r\ns3\r\n--x--',
  ])("no password of %j, and passes it on whole", async (body) => {
    const { ask, watch } = await inspect((_req, res) => res.end(body));
    const { text } = await ask("/in?pass=s3&name=Ana", { Authorization: "Basic s3" });
    const { shows, tell, view } = await watch();
    await shows({ rows: [{ label: "GET /in?pass=••••&name=Ana" }, {}] });
    for (const [i, kind] of ["request", "response"].entries()) {
      tell({ command: "select", id: view().rows[i].id });
      await shows({ selected: { kind } });
      expect(JSON.stringify(view())).not.toContain("s3");
    }
    expect([text, view().selected.body]).toEqual([body, expect.stringContaining("••••")]);
  });

  test.for([
    ['{"a":"short"}', '200 {"a":"short"}'],
    ['{"run":"062fc669-0484","cursor":"062fc669-0484_1","messages":[]}', "200 {messages: []}"],
    ['{"command":"new","message":{"user":"Ada","text":"hi 1"}}', "200 {new · Ada · hi 1}"],
    ['{"id":"062fc669-0484_1","message":"062fc669-0484_2"}', "200 {062fc669-0484_2}"],
    [
      '{"sentAt":1700000000000,"user":"Ada_Lovelace1815","says":[123456789012]}',
      "200 {Ada_Lovelace1815 · says: [123456789012]}",
    ],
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

  test("text in an address whole", async () => {
    const { ask, watch } = await inspect(hello);
    await ask("/?message=order-1234567890123");
    await (await watch()).shows({ rows: [{ label: "GET /?message=order-1234567890123" }, {}] });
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
      head("GET / HTTP/1.1", "Host: localhost"),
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
  for (const command of ["latency", "hold", "fail", "fail-poll"]) tell({ command, ms: 2000 });
  await shows({ switches: { latencyMs: 2000, hold: "armed", fail: true, failPoll: true } });
  end.socket.end();
  await eventually(() => expect(end.socket.closed).toBe(true));
  expect((await ask("/")).text).toBe("hello");
  await (await watch()).shows({
    switches: { latencyMs: 0, hold: "off", fail: false, failPoll: false },
  });
});

test("a page's polls and its other requests each have their own switch", async () => {
  const { watch, ask } = await inspect(hello);
  const { tell, shows } = await watch();
  const page = { "x-wire-tab": "0000000a.0000000b" };
  const passes = (path: string, more = {}) =>
    ask(path, { ...page, ...more }).then(Boolean, () => false);
  await passes("/messages");
  tell({ command: "fail" });
  await shows({ switches: { fail: true } });
  expect(await passes("/messages")).toBe(true);
  expect(await passes("/news?since=7")).toBe(true);
  expect(await passes("/favicon.ico", { "Sec-Fetch-Dest": "image" })).toBe(true);
  expect(await passes("/once")).toBe(false);

  tell({ command: "fail-poll" });
  await shows({ switches: { fail: false, failPoll: true } });
  expect([await passes("/other"), await passes("/news?since=8")]).toEqual([true, false]);
  expect(await passes("/news?since=8")).toBe(true);
});

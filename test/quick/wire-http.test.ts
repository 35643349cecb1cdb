import { createServer } from "node:http";
import { describe, expect, onTestFinished, test } from "vitest";
import { BODY_LIMIT } from "../../shared/wire/events.ts";
import { Wire } from "../../shared/wire/wire.ts";
import { dial, eventually, head, listenOn, passes, rawWire } from "../support/raw-wire.ts";

const GET = head("GET / HTTP/1.1", "Host: x");
const ok = (body: string) => head("HTTP/1.1 200 OK", `Content-Length: ${body.length}`) + body;
const EVERY_BYTE = String.fromCharCode(...Array(256).keys());
const CHUNKED = "Transfer-Encoding: chunked";

describe("changes nothing", () => {
  const odd = ["x-ONE: 1", "Cookie: a=1", "X-Name: Zoë", "X-one: 2", "cookie: b=2", "X-Empty: "];
  test.for([
    [
      "the spelling and order of headers",
      head("GET /a/../b%2f?c=%zz HTTP/1.1", ...odd, "hOST: x"),
      head(
        "HTTP/1.1 299 Quite Fine",
        "set-COOKIE: a",
        ...odd,
        "Set-Cookie: b",
        "content-length: 0",
      ),
    ],
    ["a POST with no body and no length", head("POST / HTTP/1.1", "Host: x"), ok("")],
    ["a request with no Host", head("GET / HTTP/1.1"), ok("")],
    [
      "binary bodies",
      head("PUT / HTTP/1.1", "Host: x", "Content-Length: 256") + EVERY_BYTE,
      ok(EVERY_BYTE),
    ],
    [
      "chunked bodies and their trailers",
      `${head("POST / HTTP/1.1", "Host: x", CHUNKED)}3\r\nabc\r\n0\r\nx-Sum: 1\r\n\r\n`,
      `${head("HTTP/1.1 200 OK", CHUNKED)}3\r\ndef\r\n0\r\nx-Sum: 2\r\n\r\n`,
    ],
    ["HEAD", head("HEAD / HTTP/1.1", "Host: x"), head("HTTP/1.1 200 OK", "Content-Length: 50")],
    ["204", GET, head("HTTP/1.1 204 No Content")],
    ["304", GET, head("HTTP/1.1 304 Not Modified", 'ETag: "a"', "Content-Length: 50")],
    ["an unknown expectation", head("GET / HTTP/1.1", "Host: x", "Expect: more"), ok("")],
  ])("in %s, and keeps the connection", async ([, request, response]) => {
    const { page, server } = await (await rawWire()).ask(request);
    await passes(server, page, response);
    await passes(page, server, GET);
    await passes(server, page, ok("next"));
  });

  // Chunks that arrive together may go on as one, since Node 26 merges the writes of one tick.
  test("in chunks that are sent one at a time", async () => {
    const start = `${head("POST / HTTP/1.1", "Host: x", CHUNKED)}2\r\nab\r\n`;
    const { page, server } = await (await rawWire()).ask(start);
    for (const chunk of ["1\r\nc\r\n", "0\r\n\r\n"]) await passes(page, server, chunk);
    await passes(server, page, `${head("HTTP/1.1 200 OK", CHUNKED)}1\r\nd\r\n`);
    for (const chunk of ["2\r\nef\r\n", "0\r\n\r\n"]) await passes(server, page, chunk);
  });

  test.for(["1.0", "1.1"])(
    "in a reply to HTTP/%s that ends with its connection",
    async (version) => {
      const { page, server } = await (await rawWire()).ask(
        head(`GET / HTTP/${version}`, "Host: x"),
      );
      await passes(server, page, `${head("HTTP/1.1 200 OK")}all of it`);
      server.socket.end();
      await page.getsEnd();
    },
  );

  test("in a stream: each part arrives before the next is sent", async () => {
    const { page, server } = await (await rawWire()).ask(head("POST / HTTP/1.1", CHUNKED));
    await passes(server, page, head("HTTP/1.1 200 OK", CHUNKED));
    for (const part of ["1\r\na\r\n", "1\r\nb\r\n", "0\r\n\r\n"]) {
      await passes(page, server, part);
      await passes(server, page, part);
    }
  });

  test("when a client asks before it sends a body: only the server says to go on", async () => {
    const { ask } = await rawWire();
    const asking = head("POST / HTTP/1.1", "Expect: 100-continue", "Content-Length: 2");
    const refused = await ask(asking);
    await passes(refused.server, refused.page, head("HTTP/1.1 413 No", "Content-Length: 0"));
    const { page, server } = await ask(asking);
    await passes(server, page, head("HTTP/1.1 100 Continue"));
    await passes(page, server, "hi");
    await passes(server, page, ok(""));
  });

  test.for(["close", "keep-alive"])("in an early refusal of a big body, with %s", async (mode) => {
    const server = createServer((_req, res) => {
      res.writeHead(413, { Connection: mode, "Content-Length": 7 }).end("too big");
    });
    const target = await listenOn(server);
    const wire = new Wire({ target: () => target });
    onTestFinished(() => wire.close());
    const page = dial(await wire.listen({ lane: "page" }));
    page.send(head("POST / HTTP/1.1", "Host: x", "Content-Length: 8000000") + "a".repeat(1000));
    await eventually(() => expect(page.unread).toMatch(/^HTTP\/1.1 413 .*too big$/s));
    if (mode === "close") return;
    page.send("a".repeat(8_000_000 - 1000) + GET);
    await eventually(() => expect(page.unread.match(/too big/g)).toHaveLength(2));
  });

  test("when the server replies early and reads on: it gets all of the body", async () => {
    const { ask } = await rawWire();
    const { page, server } = await ask(head("POST / HTTP/1.1", "Content-Length: 8000000"));
    await passes(server, page, ok("early"));
    await passes(page, server, "a".repeat(8_000_000));
    await passes(page, server, GET);
  });

  test("when a page gives up on a held request: the server sees it leave", async () => {
    const { ask, wire } = await rawWire();
    const { page, server } = await ask(GET);
    page.socket.end();
    await server.getsEnd();
    expect(wire.events.at(-1)).toMatchObject({ kind: "close", direction: "to-server" });
  });

  test("when the server stops halfway through a reply: the page never sees a whole one", async () => {
    const { ask, wire } = await rawWire();
    const { page, server } = await ask(GET);
    await passes(server, page, `${head("HTTP/1.1 200 OK", CHUNKED)}1\r\na\r\n`);
    server.socket.end();
    await page.getsEnd();
    expect(wire.events.at(-1)).toMatchObject({ kind: "close", direction: "to-page" });
  });
});

describe("records", () => {
  test("every byte's count, and only the start of a long body", async () => {
    const { ask, wire } = await rawWire();
    const { page, server } = await ask(GET);
    const response = ok("a".repeat(1_000_000));
    await passes(server, page, response);
    expect(wire.events.map(({ bytes, body }) => [bytes, body.length])).toEqual([
      [GET.length, 0],
      [response.length, BODY_LIMIT],
    ]);
  });

  test("only the latest events", async () => {
    const { ask, story } = await rawWire(3);
    for (const text of ["one", "two"]) {
      const { page, server } = await ask(GET);
      await passes(server, page, ok(text));
    }
    expect(story()).toEqual(["passed response one", "passed request", "passed response two"]);
  });
});

describe("does as it is told:", () => {
  test("a held request is overtaken by another, and arrives whole when released", async () => {
    const { wire, port, ask, accept, story } = await rawWire();
    const post = `${head("POST / HTTP/1.1", "Content-Length: 4")}slow`;
    const rule = wire.hold(() => true, { once: true });
    dial(port).send(post);
    await eventually(() => expect(rule.caught).toHaveLength(1));
    await ask(GET);
    rule.release();
    await (await accept()).gets(post);
    expect(story()).toEqual(["held request", "passed request", "passed request slow"]);
  });

  test("a held response outlasts the server's connection", async () => {
    const { wire, ask } = await rawWire();
    const rule = wire.hold(({ kind }) => kind === "response");
    const { page, server } = await ask(GET);
    server.socket.end(ok("kept"));
    await server.getsEnd();
    expect(page.unread).toBe("");
    rule.release();
    await page.gets(ok("kept"));
  });

  test("a failed request never reaches the server, and a failed response has", async () => {
    const { wire, port, ask, story } = await rawWire();
    wire.fail(({ kind }) => kind === "request", { once: true });
    wire.fail(({ kind }) => kind === "response");
    const first = dial(port);
    first.send(head("GET /lost HTTP/1.1"));
    await first.getsEnd();
    const { page, server } = await ask(GET);
    server.send(ok(""));
    await page.getsEnd();
    expect(story()).toEqual(["failed request", "passed request", "failed response"]);
  });

  test("a rewritten response has its new length, and one with no body stays as it is", async () => {
    const { wire, ask } = await rawWire();
    wire.rewrite(
      ({ kind }) => kind === "response",
      (body) => `${body}é`,
    );
    const { page, server } = await ask(GET);
    server.send(ok("caf"));
    await page.gets(ok(Buffer.from("café").toString("latin1")));
    await passes(page, server, head("HEAD / HTTP/1.1"));
    await passes(server, page, head("HTTP/1.1 200 OK", "Content-Length: 50"));
  });

  test("a cut breaks one lane's open requests, at both ends", async () => {
    const { wire, ask } = await rawWire();
    const [cut, spared] = [await ask(GET), await ask(GET, await wire.listen({ lane: "other" }))];
    wire.cut("page");
    await Promise.all([cut.page.getsEnd(), cut.server.getsEnd()]);
    await passes(spared.server, spared.page, ok("still here"));
  });
});

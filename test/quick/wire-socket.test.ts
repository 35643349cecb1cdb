import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { FrameReader, readFrame, writeFrame } from "../../shared/wire/frames.ts";
import {
  ACCEPTED,
  dial,
  eventually,
  HANDSHAKE,
  head,
  passes,
  rawWire,
} from "../support/raw-wire.ts";

/** A frame as RFC 6455 lays it out, written apart from the code under test. */
function frame(first: number, data: string | Uint8Array, mask: number[] = []): Buffer {
  const payload = Buffer.from(data);
  const size = payload.length;
  const long = Buffer.from(size.toString(16).padStart(size < 65536 ? 4 : 16, "0"), "hex");
  const length = size < 126 ? [size] : [size < 65536 ? 126 : 127, ...long];
  if (mask.length > 0) length[0] += 128;
  const masked = mask.length > 0 ? payload.map((byte, i) => byte ^ mask[i % 4]) : payload;
  return Buffer.concat([Buffer.from([first, ...length, ...mask]), masked]);
}
const text = (data: string) => frame(0x81, data);
const texts = (...all: string[]) => Buffer.concat(all.map(text));
const saying = (body: string) => (event) => event.body === body;
const MASK = [1, 2, 3, 250];

describe("frames", () => {
  test("are read and written as in the RFC's own examples", () => {
    expect(`${readFrame(Buffer.from("818537fa213d7f9f4d5158", "hex")).payload}`).toBe("Hello");
    expect(writeFrame("Hello", false).toString("hex")).toBe("810548656c6c6f");
    expect(writeFrame(Buffer.alloc(256), false).toString("hex", 0, 4)).toBe("827e0100");
    expect(writeFrame(Buffer.alloc(65536), false).toString("hex", 0, 10)).toBe(
      "827f0000000000010000",
    );
  });

  test("are the same wherever their bytes are split", () => {
    const types = { 0: "continuation", 1: "text", 2: "binary", 8: "close", 9: "ping", 10: "pong" };
    const anyFrame = fc.record({
      first: fc.constantFrom(0x81, 0x82, 0x01, 0x00, 0x80, 0x88, 0x89, 0x8a, 0xc1),
      size: fc.oneof(fc.nat(10), fc.constantFrom(125, 126, 127, 65535, 65536)),
      fill: fc.uint8Array({ minLength: 1 }),
      mask: fc.constantFrom([], MASK),
    });
    const pieceSizes = fc.array(fc.oneof(fc.nat(4), fc.nat(70_000)), {
      maxLength: 40,
      size: "max",
    });
    const property = fc.property(fc.array(anyFrame, { maxLength: 4 }), pieceSizes, (all, sizes) => {
      const sent = all.map(({ first, size, fill, mask }) => {
        const payload = Buffer.alloc(size, fill);
        return { raw: frame(first, payload, mask), type: types[first & 15], payload };
      });
      const [bytes, reader] = [Buffer.concat(sent.map(({ raw }) => raw)), new FrameReader()];
      let at = 0;
      const read = [...sizes, bytes.length].flatMap((size) => {
        at += size;
        return reader.add(bytes.subarray(at - size, at));
      });
      const plain = ({ raw, type, payload }) => [
        raw.toString("hex"),
        type,
        payload.toString("hex"),
      ];
      expect(read.map(plain)).toEqual(sent.map(plain));
      expect(reader.rest()).toHaveLength(0);
    });
    fc.assert(property, { seed: 6455, numRuns: 200 });
  });
});

describe("changes nothing", () => {
  test("in fragments, control frames, binary frames and large ones", async () => {
    const { openSocket, wire } = await rawWire();
    const { page, server } = await openSocket();
    const frames = (mask: number[]) =>
      Buffer.concat([
        frame(0x01, "Hel", mask),
        frame(0x89, "", mask),
        frame(0x80, "lo", mask),
        frame(0x82, Buffer.alloc(3_000_000, "00ff80", "hex"), mask),
        frame(0x88, Buffer.from("\x03\xe8bye", "latin1"), mask),
      ]);
    await passes(page, server, frames(MASK));
    await passes(server, page, frames([]));
    const seen = wire.events.slice(2).map((event) => [event.frameType, event.body.slice(0, 8)]);
    const each = [
      ["text", "Hel"],
      ["ping", ""],
      ["continuation", "lo"],
      ["binary", "\0��\0��\0�"],
      ["close", "1000 bye"],
    ];
    expect(seen).toEqual([...each, ...each]);
  });

  test("in frames that come in one piece with the handshake", async () => {
    const { page, server } = await (await rawWire()).ask(HANDSHAKE + text("a").toString("latin1"));
    await passes(server, page, ACCEPTED + text("b").toString("latin1"));
  });

  test("in a refused handshake", async () => {
    const { page, server } = await (await rawWire()).ask(HANDSHAKE);
    await passes(server, page, `${head("HTTP/1.1 403 Forbidden")}not you`);
    server.socket.end();
    await page.getsEnd();
  });

  test.for(["page", "server"])("when the %s stops sending and still listens", async (who) => {
    const { page, server } = await (await rawWire()).openSocket();
    const [quiet, other] = who === "page" ? [page, server] : [server, page];
    const lastWords = Buffer.concat([text("whole"), text("half a frame").subarray(0, 5)]);
    quiet.socket.end(lastWords);
    await other.gets(lastWords);
    await other.getsEnd();
    await passes(other, quiet, text("still here"));
  });

  test("when a page resets its connection: the server sees it go", async () => {
    const { page, server } = await (await rawWire()).openSocket();
    page.socket.resetAndDestroy();
    await server.getsEnd();
  });
});

test("a frame over 32 MiB breaks its connection as soon as its length is known", async () => {
  const { page, server } = await (await rawWire()).openSocket();
  page.send(Buffer.from("82ff000000000200000100000000", "hex"));
  await Promise.all([page.getsEnd(), server.getsEnd()]);
});

describe("keeps order:", () => {
  test("a held frame keeps all behind it, even the close, and not the other way", async () => {
    const { wire, openSocket } = await rawWire();
    const { page, server } = await openSocket();
    const rule = wire.hold(saying("2"));
    server.socket.end(texts("1", "2", "3"));
    await page.gets(text("1"));
    await passes(page, server, text("up"));
    expect([page.unread, page.socket.readableEnded]).toEqual(["", false]);
    rule.release();
    await page.gets(texts("2", "3"));
    await page.getsEnd();
  });

  test("a frame with a short delay waits for one with a long delay", async () => {
    const { wire, openSocket } = await rawWire();
    const { page, server } = await openSocket();
    wire.delay(saying("1"), 40);
    wire.delay(saying("2"), 5);
    await passes(server, page, texts("1", "2", "3"));
  });

  test("frames before a failed one arrive, and none after it", async () => {
    const { wire, openSocket, story } = await rawWire();
    const { page, server } = await openSocket();
    wire.fail(saying("2"));
    server.send(texts("1", "2", "3"));
    await page.gets(text("1"));
    await Promise.all([page.getsEnd(), server.getsEnd()]);
    expect(story().slice(2)).toEqual(["passed frame 1", "failed frame 2"]);
  });

  test("a rewritten frame keeps its place, all its length and its other fragments", async () => {
    const { wire, openSocket } = await rawWire();
    const { page, server } = await openSocket();
    wire.rewrite(
      ({ body }) => body.startsWith("a"),
      (body) => body.replace("a", "AA"),
    );
    const message = (start: string) => {
      const bytes = Buffer.from(`${start}é`);
      const halves = [frame(0x01, bytes.subarray(0, -1)), frame(0x80, bytes.subarray(-1))];
      return Buffer.concat([texts("1", start + "b".repeat(70_000), "3"), ...halves]);
    };
    server.send(message("a"));
    await page.gets(message("AA"));
  });

  test("a cut loses what was held, and is recorded once", async () => {
    const { wire, openSocket, story } = await rawWire();
    const { page, server } = await openSocket();
    const rule = wire.hold(saying("2"));
    server.send(texts("1", "2"));
    await page.gets(text("1"));
    await eventually(() => expect(rule.caught).toHaveLength(1));
    wire.cut();
    rule.release();
    await Promise.all([page.getsEnd(), server.getsEnd()]);
    expect(story().slice(2).sort()).toEqual(["failed close", "held frame 2", "passed frame 1"]);
  });

  test("a held handshake reaches the server when released, unless its page has left", async () => {
    const { wire, port, accept, arrived, story } = await rawWire();
    const rule = wire.hold(({ kind }) => kind === "request");
    const [leaves, stays] = [dial(port), dial(port)];
    for (const page of [leaves, stays]) page.send(HANDSHAKE);
    await eventually(() => expect(rule.caught).toHaveLength(2));
    leaves.socket.end();
    await leaves.getsEnd();
    rule.release();
    const server = await accept();
    await server.gets(HANDSHAKE);
    await passes(server, stays, ACCEPTED);
    expect(arrived).toEqual([]);
    expect(story().slice(2)).toEqual(["passed close", "passed request", "passed response"]);
  });
});

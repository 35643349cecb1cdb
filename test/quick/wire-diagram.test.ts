import fc from "fast-check";
import stringWidth from "string-width";
import { expect, test } from "vitest";
import { drawDiagram } from "../../shared/wire/diagram.ts";
import type { WireEvent } from "../../shared/wire/events.ts";
import { foldRepeats } from "../../shared/wire/repeated-polls.ts";

function event(lane: string, kind: WireEvent["kind"], more: Partial<WireEvent> = {}): WireEvent {
  const direction = kind === "request" ? "to-server" : "to-page";
  const usual = { exchange: 1, socket: false, method: "GET", url: "/", headers: [], body: "" };
  return { ...usual, lane, kind, direction, bytes: 0, fate: "passed", at: 0, ...more };
}
const said = (lane: string, body: string) => event(lane, "frame", { frameType: "text", body });

test("draws a race between two pages", () => {
  const body = '{"user":"Ada","message":"anyone here?"}';
  const story = [
    event("page", "request", { url: "/messages" }),
    event("page", "response", { status: 200, body: "[]" }),
    event("page", "request", { socket: true, fate: "held" }),
    { lane: "other page", note: "presses Send" },
    event("other page", "request", { method: "POST", url: "/message", body }),
    event("other page", "response", { status: 200, fate: "failed" }),
    { note: "2 s later" },
    event("page", "response", { socket: true, status: 101 }),
    event("page", "frame", { frameType: "ping" }),
    event("page", "close", { socket: true, fate: "failed" }),
  ];
  expect(`\n${drawDiagram(story, ["anyone here?"])}\n`).toMatchInlineSnapshot(`
    "
    page                             server                           other page
      │─ GET /messages ───────────────▶│                                │
      │◀─ 200 [] ──────────────────────│                                │
      │─ held: open socket / ─────────‖│                                │
      │                                │                         ○ presses Send
      │                                │◀─ POST /message ───────────────│
      │                                └ {"user":"Ada","message":"anyone here?"}
      │                                │─ lost: 200 ───────────────────✗│
      │ · 2 s later ·                  │                                │
      │◀─ 101 open ────────────────────│                                │
      │◀─ (ping) ──────────────────────│                                │
      │✗─ cut ─────────────────────────│                                │
    "
  `);
});

test("folds polls that bring nothing new into one row, and keeps those that differ", () => {
  let exchange = 0;
  const poll = (lane, body) => [
    event(lane, "request", { exchange: ++exchange, url: `/messages?at=${1e12 + exchange}` }),
    event(lane, "response", { exchange, status: 200, body }),
    { note: "1 s later", ms: 1000 },
  ];
  const story = ["[]", "[]", "[]", "[]", '{"likes":1}', '{"likes":2}'].flatMap((body) =>
    poll("Ana", body),
  );

  expect(`\n${drawDiagram(foldRepeats(story))}\n`).toMatchInlineSnapshot(`
    "
    Ana                                         server
      │─ GET /messages?at=1000000000001 ─────────▶│
      │◀─ 200 [] ─────────────────────────────────│
      │ · 3 more polls by Ana in 4 s, just like the last ·
      │─ GET /messages?at=1000000000005 ─────────▶│
      │◀─ 200 {"likes":1} ────────────────────────│
      │ · 1 s later ·                             │
      │─ GET /messages?at=1000000000006 ─────────▶│
      │◀─ 200 {"likes":2} ────────────────────────│
      │ · 1 s later ·                             │
    "
  `);
});

test("folds any row or group of rows that comes again and again", () => {
  const retry = [event("Ana", "request", { socket: true, fate: "failed" }), { note: "2 s later" }];
  const story = [
    ...Array(50).fill(said("Ana", "ping")),
    ...Array(2).fill(said("Ana", "twice")),
    ...Array(30).fill(retry).flat(),
  ];

  expect(`\n${drawDiagram(foldRepeats(story))}\n`).toMatchInlineSnapshot(`
    "
    Ana                                         server
      │◀─ ping ───────────────────────────────────│
      │ · the last row comes 49 more times ·      │
      │◀─ twice ──────────────────────────────────│
      │◀─ twice ──────────────────────────────────│
      │─ lost: open socket / ────────────────────✗│
      │ · 2 s later ·                             │
      │ · the last 2 rows come 29 more times ·    │
    "
  `);
});

test("puts below an arrow what has no room on it, and draws no bytes as text", () => {
  const id = "6224cea6-bfc5-4cf6-8168-01dd8fa04417";
  const message = (text, likes) => ({ id, user: "Cleo", message: text, likes });
  const story = [
    event("Ana", "request", { url: `/messages?since=${id}_2&wait=undefined` }),
    said("Ben", JSON.stringify({ command: "reactions", id, likes: "01" })),
    said(
      "Ben",
      JSON.stringify({ command: "history", all: [message("Old", 3), message("New", 0)] }),
    ),
    event("curl", "frame", { frameType: "binary", body: "Hello", bytes: 7 }),
  ];

  expect(`\n${drawDiagram(story, ["New", "Old"])}\n`).toMatchInlineSnapshot(`
    "
    Ana                   server                Ben                   curl
      │─ GET /messages ────▶│                     │                     │
      │ └ ?since=6224…_2&wait=undefined           │                     │
      │                     │─ … ────────────────▶│                     │
      │                      └ {"command":"reactions","id":"6224…","likes":"01"}
      │                     │─ … ────────────────▶│                     │
      │                     │ └ history …Old…"likes":3…New…             │
      │                     │─ (binary: 7 bytes) ──────────────────────▶│
    "
  `);
});

test("keeps its lines straight around wide characters and control codes", () => {
  const story = ["你好 👋🏽 Zoe\u0308", "界".repeat(40), "a\r\n\u001b[2Jb", ""].map((body) =>
    said("page", body),
  );
  expect(`\n${drawDiagram([...story, { note: "two\nlines" }])}\n`).toMatchInlineSnapshot(`
    "
    page                                        server
      │◀─ 你好 👋🏽 Zoë ────────────────────────────│
      │◀─ … ──────────────────────────────────────│
      │ └ 界界界界界界界界界界界界界界界界界界界界界界界界界界界界界界界界界界
      │   界界界界界界                            │
      │◀─ a [2Jb ─────────────────────────────────│
      │◀─ "" ─────────────────────────────────────│
      │ · two lines ·                             │
    "
  `);
});

test("leaves out the middle of a long story, and says so", () => {
  const rows = drawDiagram([...Array(100).keys()].map((i) => said("page", `#${i}`))).split("\n");
  expect(rows).toHaveLength(28);
  expect(rows.slice(18, 21).join()).toMatch(/#17 .*74 more rows.*#92 /);
  expect(rows.at(-1)).toContain("#99");
});

test("fits 76 columns, which leaves room for an indent, whatever it is given", () => {
  const words = fc.string({ unit: fc.constantFrom(..."ab \n界👍é"), maxLength: 120, size: "max" });
  const lane = fc.constantFrom("page", "a page with a very long name", ..."abcdefghijklmn");
  const entry = fc.oneof(
    fc.tuple(lane, words).map(([name, body]) => said(name, body)),
    fc.record({ lane, note: words }, { requiredKeys: ["note"] }),
  );
  const property = fc.property(fc.array(entry, { maxLength: 20, size: "max" }), (story) => {
    const rows = drawDiagram(story).split("\n");
    expect(rows.length).toBeLessThanOrEqual(story.length * 4 + 1);
    expect(Math.max(...rows.map((row) => stringWidth(row)))).toBeLessThanOrEqual(76);
  });
  fc.assert(property, { seed: 80, numRuns: 60 });
});

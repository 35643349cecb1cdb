import { expect, vi } from "vitest";
import * as helpers from "../../../../solutions/05-extracted-helpers/helpers.ts";
import { casesOfStep, runCode } from "../../../support/cases.ts";
import { emptyServer, postOf } from "../../../support/loopback.ts";

const { measure, codeOf, run } = casesOfStep(5);

/** Posts to a real handler that does `handle(req, res)`, and gives the reply. */
async function replyOf(handle) {
  const { app, fetch } = await emptyServer();
  app.post("/", handle);
  return fetch("/", { method: "POST" });
}

function resultOf(call) {
  try {
    return call();
  } catch {
    return "throws";
  }
}

measure(
  "too-much-shared",
  { both: [true, true], "only-like": [false, true], error: ["throws", true] },
  async () => {
    const isGood = await run("too-much-shared", helpers, "isGood");
    return [
      { user: "Ben", message: "Hi" },
      { id: "7", reaction: "like" },
    ].map((body) => resultOf(() => isGood(body, Object.keys(body))));
  },
);

measure(
  "too-little-left",
  { "bad-reaction": [400, 0], "unknown-id": [404, 0], passes: [200, 1] },
  async () => {
    const { app, fetch } = await emptyServer();
    const count = vi.fn();
    await run("too-little-left", { ...helpers, app, count });
    const { status } = await fetch("/react", postOf({ id: "nothing", reaction: "love" }));
    return [status, count.mock.calls.length];
  },
);

measure(
  "no-return",
  { none: [], third: [3], "second-and-third": [2, 3], all: [1, 2, 3] },
  async () => {
    const handlers = codeOf("no-return")
      .split(/\/\/ Handler \d/)
      .slice(1);
    const stored = [];
    for (const [at, handler] of handlers.entries()) {
      const given = { ...helpers, body: {}, store: () => stored.push(at + 1) };
      const { status } = await replyOf((_req, res) => runCode(handler, { ...given, res }));
      expect(status).toBe(400);
    }
    return stored;
  },
);

measure(
  "no-res",
  {
    "only-data": ["missingFields"],
    "both-that-return": ["missingFields", "ensureFields"],
    all: ["missingFields", "ensureFields", "ensureFieldsThen"],
  },
  () =>
    [helpers.missingFields, helpers.ensureFields, helpers.ensureFieldsThen]
      .filter((helper) => resultOf(() => helper({}, ["user"], undefined, () => {})) !== "throws")
      .map(({ name }) => name),
);

const BODY = { user: "Ana" };
measure(
  "used-too-early",
  {
    "both-work": [BODY, BODY],
    "req-works": [BODY, "ReferenceError"],
    "both-silent": [undefined, undefined],
    "req-is-silent": [undefined, "ReferenceError"],
  },
  async () => {
    const { app, fetch } = await emptyServer();
    const seen = [];
    const log = (value) => seen.push(value);
    await run("used-too-early", { ...helpers, app, console: { log } });
    app.use((error, _req, res, _next) => {
      seen.push(error.name);
      res.end();
    });
    await fetch("/message", postOf(BODY));
    return seen;
  },
);

measure(
  "hidden-order",
  { works: "Hello, Ana", undefined: "Hello, undefined", error: 500 },
  async () => {
    const reply = await replyOf((req, res) => run("hidden-order", { req, res }));
    return reply.ok ? reply.text() : reply.status;
  },
);

async function withNoUser(id) {
  const seen = { stored: false, ended: false };
  const { status } = await replyOf(async (_req, res) => {
    await run(id, { body: {}, res, store: () => (seen.stored = true) });
    seen.ended = true;
  });
  return { status, ...seen };
}

measure(
  "helper-returns",
  {
    stored: { status: 400, stored: true, ended: true },
    stops: { status: 400, stored: false, ended: true },
    waits: { status: 400, stored: false, ended: false },
  },
  () => withNoUser("helper-returns"),
);

measure(
  "helper-throws",
  {
    "like-return": { status: 200, stored: true, ended: true },
    "try-finishes": { status: 400, stored: true, ended: true },
    stops: { status: 400, stored: false, ended: true },
  },
  () => withNoUser("helper-throws"),
);

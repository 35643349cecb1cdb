// The cases of steps 5 to 7.
import { execFile } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { promisify } from "node:util";
import { transformSync } from "esbuild";
import express from "express";
import { describe, expect, vi } from "vitest";
import { commandsIn } from "../../shared/checker/shell-words.ts";
import extracted from "../../shared/workbook/cases/05-extracted-helpers.ts";
import handWritten from "../../shared/workbook/cases/06-hand-written-middleware.ts";
import expressJson from "../../shared/workbook/cases/07-express-json.ts";
import * as helpers from "../../solutions/05-extracted-helpers/helpers.ts";
import { needs, onPath } from "../support/tools.ts";
import { emptyServer, postOf, solutionServer } from "./loopback.ts";
import { casesIn } from "./measure.ts";
import { codeOf, runCode, shownCodeIn } from "./shown-code.ts";

const POST = { method: "POST" };

/** Posts to a real handler that does `handle(req, res)`, and gives the reply. */
async function replyOf(handle) {
  const { app, fetch } = await emptyServer();
  app.post("/", handle);
  return fetch("/", POST);
}

describe("step 5", () => {
  const { measure } = casesIn(extracted);
  const run = shownCodeIn(extracted);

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
      const handlers = codeOf(extracted, "no-return")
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
});

describe("step 6", () => {
  const { measure } = casesIn(handWritten);
  const run = shownCodeIn(handWritten);

  measure("neither", { "goes-on": 200, "not-found": 404, error: 500, hangs: "none" }, async () => {
    const { app, server, fetch } = await emptyServer();
    await run("neither", { app });
    fetch("/", POST).catch(() => {});
    const [, res] = await once(server, "request");
    // Express has had its chance with the first request, once it has answered a later one.
    const later = await fetch("/", { ...POST, headers: { "X-Username": "Ana" } });
    expect(await later.text()).toBe("Hello");
    return res.headersSent ? res.statusCode : "none";
  });

  measure(
    "both",
    { "reply-stops": [400, 0], "refused-and-done": [400, 1], "last-reply-wins": [200, 1] },
    async () => {
      const { app, fetch } = await emptyServer();
      const deleteEverything = vi.fn();
      await run("both", { app, deleteEverything });
      return [(await fetch("/", POST)).status, deleteEverything.mock.calls.length];
    },
  );

  measure("call-or-mount", { "only-call": ["/a"], both: ["/a", "/b"], neither: [] }, async () => {
    const { app, fetch } = await emptyServer();
    const deletedBy = [];
    let path = "";
    await run("call-or-mount", { app, deleteAll: () => deletedBy.push(path) });
    for (path of ["/a", "/b"]) await fetch(path, POST);
    return deletedBy;
  });

  measure(
    "new-routes",
    { neither: [], above: ["/above"], both: ["/above", "/below"] },
    async () => {
      const { app, fetch } = await emptyServer();
      const requireName = await run("call-or-mount", { app: express() }, "requireName");
      await run("new-routes", { app, requireName });
      const open = [];
      for (const path of ["/above", "/below"]) {
        if ((await (await fetch(path, POST)).text()) === "secret") open.push(path);
      }
      return open;
    },
  );
});

describe("step 7", () => {
  const { measure } = casesIn(expressJson);
  const run = shownCodeIn(expressJson);

  const commandOf = (folder) =>
    readFileSync(new URL(`../../${folder}/curl.sh`, import.meta.url), "utf8");

  /** Sends a command with real curl, to `url` in place of its own address. Gives the status. */
  async function curl(context, command, url) {
    const program = needs(context, onPath("curl"), "curl is not installed.");
    const [[, ...words]] = commandsIn(command.replaceAll("\r\n", "\n"), "sh");
    const { stdout } = await promisify(execFile)(program, [
      ...["--disable", "--noproxy", "*", "--write-out", "%{http_code}"],
      ...words.filter((word) => !word.startsWith("http://")),
      url,
    ]);
    return Number(stdout.slice(-3));
  }

  measure(
    "old-command",
    { array: [["Bees"]], text: ['["Bees"]'], undefined: [undefined], refused: [] },
    async (context) => {
      const { app, url } = await emptyServer();
      const printed = [];
      await run("old-command", { app, express, console: { log: (value) => printed.push(value) } });
      await curl(context, commandOf("test/steps/07-express-json/starter"), url);
      return printed;
    },
  );

  measure("from-a-page", { works: "1 subject", refused: "4xx", empty: "0 subject" }, async () => {
    const { fetch } = await solutionServer("07-express-json");
    const response = await run("from-a-page", { fetch }, "response");
    if (!response.ok) return `${String(response.status)[0]}xx`;
    return (await response.text()).match(/\d subject/)[0];
  });

  measure(
    "three-bodies",
    {
      none: [false, false, false],
      arrays: [true, false, false],
      "good-json": [true, true, false],
      all: [true, true, true],
    },
    async (context) => {
      const code = codeOf(expressJson, "three-bodies");
      const { app, url } = await emptyServer();
      await runCode(transformSync(code, { loader: "ts" }).code, { app, express });
      const reached = [];
      for (const [, body] of code.matchAll(/body: +(.+)/g)) {
        const command = commandOf("solutions/07-express-json").replace('["Bees"]', body);
        reached.push((await curl(context, command, url)) === 200);
      }
      return reached;
    },
  );

  measure("no-body", { throws: 500, refused: 400, zero: 200 }, async (context) => {
    const { app, url } = await emptyServer();
    await run("no-body", { app, express });
    return curl(context, "curl -X POST", url);
  });
});

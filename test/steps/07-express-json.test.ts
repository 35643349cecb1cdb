// Step 7 is a puzzle, and these checks hold its answer. Solve it before you read on.
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { readText } from "../../shared/chat/text-file.ts";
import {
  beginPost,
  blame,
  checkStep,
  fail,
  hasNoTypeErrors,
  notApplicable,
  startsAndListens,
  target,
} from "../../shared/checker/scenarios/kit.ts";
import { parseCurl, Unreadable } from "../../shared/checker/scenarios/middleware/curl-command.ts";
import { Endpoint, FORM, JSON_TYPE } from "../../shared/checker/scenarios/middleware/endpoint.ts";
import { expectAnAnswer } from "../../shared/checker/scenarios/middleware/first-request.ts";
import { checkTheMiddlewares } from "../../shared/checker/scenarios/middleware/middleware-checks.ts";
import {
  adviseOnReplies,
  checkRefusals,
} from "../../shared/checker/scenarios/middleware/refusal-checks.ts";
import { checkTheReply } from "../../shared/checker/scenarios/middleware/reply-checks.ts";

checkStep(import.meta.filename);

const endpoint = new Endpoint([JSON_TYPE], true);
const OLD_COMMAND = `curl -X POST --data '["Bees"]' -H "X-Username: Ahmed" \\\n  http://localhost:3000`;

describe("basics", () => {
  test("starts and listens", () => startsAndListens());

  test("answers a POST request", () =>
    expectAnAnswer(endpoint, {
      lateParser: "rule-before-parser",
      whyNoReply({ layers, parsedByLibrary, waitsForBody }) {
        if (layers.at(-1).name === "json") return "express-json-not-called";
        return parsedByLibrary && waitsForBody ? "stream-read-twice" : undefined;
      },
    }));
});

test("lets express.json parse the body", async () => {
  const { trace } = await endpoint.askFirst();
  if (trace.parsedByLibrary) return;

  const isUnread = trace.layers.at(-1)?.body === "unread" && !("req.body" in trace.added);
  const mistake = isUnread ? "body-not-read" : "express-json-not-used";
  const expected = "express.json() parses the body";
  await endpoint.failOn({}, { mistake, expected, got: "It parsed nothing." });
});

checkTheMiddlewares(endpoint);
checkRefusals(endpoint, "validation-deleted");
checkTheReply(endpoint);

test("refuses step 6's command with a 4xx", async () => {
  const { app } = await endpoint.start();
  const post = endpoint.post({ type: FORM });
  app.tried = OLD_COMMAND;
  const { status, text } = await app.reply(post);
  const { layers, parsedByLibrary } = (await app.server.observe()).traces.at(-1);

  let mistake = "rejects-with-success";
  if (/authenticated|requested info/i.test(text)) mistake = "silent-empty";
  if (text.includes("Bees"))
    mistake = parsedByLibrary ? "accepts-any-type" : "express-json-not-used";
  if (layers.some(({ name }) => name === "urlencodedParser")) mistake = "urlencoded-added";
  if (status >= 500) mistake = "body-undefined-500";
  const refused = status >= 400 && status < 500;
  expect(refused, blame(mistake, "a status from 400 to 499")).toBe(true);
});

test("answers the command in curl.sh", async (context) => {
  const { folder, kind } = target();
  const files = readdirSync(folder).filter((name) => /^curl(\.(sh|txt|cmd|bat|ps1))?$/i.test(name));
  const file = files.find((name) => name === "curl.sh") ?? files[0];
  if (!file && kind === "path") notApplicable(context, "there is no curl.sh beside the server");
  if (!file) fail({ mistake: "curl-unreadable", got: "The file curl.sh is missing." });
  const script = readText(join(folder, file));
  const tried = script.replace(/^\s*#.*\n?/gm, "").trim();

  const right = (await endpoint.askFirst()).text;
  const { app } = await endpoint.start();
  try {
    const { method, url, headers, body = "" } = parseCurl(script);
    app.tried = tried;
    // The request goes to the learner's server, whichever of this machine's ports is named.
    if (url.protocol !== "http:" || !["localhost", "127.0.0.1", "[::1]"].includes(url.hostname)) {
      throw new Unreadable(`The address must be your own server's, and ${url.origin} is not.`);
    }
    const sized = { ...headers, "content-length": Buffer.byteLength(body) };
    const sending = await beginPost(app, url.pathname + url.search, sized, method);
    const { status, text } = await app.reply(sending.end(body));

    const works = status < 300 && text === right;
    const got = `status ${status}\n${text.replace(/^<!DOCTYPE[\s\S]*/, "An HTML error page")}`;
    const typed = /^application\/json\s*(;|$)/i.test(headers["content-type"] ?? "");
    const changed = typed && body !== '["Bees"]';
    app.tried = changed
      ? `${tried}\nAfter the shell has read its quotes, the body is: ${body}`
      : tried;
    const mistake = typed ? "curl-request-changed" : "curl-not-fixed";
    const found = { mistake, expected: right.trimEnd(), got: got.slice(0, 400).trimEnd() };
    expect(works, blame({ ...found, isQuoted: true })).toBe(true);
  } catch (error) {
    if (!(error instanceof Unreadable)) throw error;
    fail({ mistake: "curl-unreadable", tried, isQuoted: true, got: error.message });
  }
});

describe("advice", () => {
  adviseOnReplies(endpoint);

  test("has no type errors", hasNoTypeErrors);
});

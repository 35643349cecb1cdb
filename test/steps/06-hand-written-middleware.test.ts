import { describe, expect, test } from "vitest";
import {
  blame,
  checkStep,
  fail,
  hasNoTypeErrors,
  notRun,
  orElse,
  startsAndListens,
} from "../../shared/checker/scenarios/kit.ts";
import { Endpoint, FORM, JSON_TYPE } from "../../shared/checker/scenarios/middleware/endpoint.ts";
import { expectAnAnswer } from "../../shared/checker/scenarios/middleware/first-request.ts";
import { checkTheMiddlewares } from "../../shared/checker/scenarios/middleware/middleware-checks.ts";
import {
  adviseOnReplies,
  checkRefusals,
  LARGE,
} from "../../shared/checker/scenarios/middleware/refusal-checks.ts";
import { checkTheReply } from "../../shared/checker/scenarios/middleware/reply-checks.ts";

checkStep(import.meta.filename);

const endpoint = new Endpoint([FORM, JSON_TYPE, "text/plain"]);

/** The reply to a body that arrives in two chunks, the first of `cut` bytes. */
async function inTwoChunks(body, cut) {
  const bytes = Buffer.from(body);
  const post = await endpoint.begin({ body });
  await post.write(bytes.subarray(0, cut));
  endpoint.app.tried = `The body ${body} in two chunks, split after byte ${cut}.`;
  return endpoint.app.reply(post.end(bytes.subarray(cut)));
}

describe("basics", () => {
  test("starts and listens", () => startsAndListens());

  test("answers a POST request", () => expectAnAnswer(endpoint));
});

checkTheMiddlewares(endpoint);

test("parses the JSON itself", async () => {
  const { app } = await endpoint.start();
  await app.outcome(endpoint.post({ type: JSON_TYPE }));
  const { traces } = await app.server.observe();

  const got = "express.json, or body-parser behind it, parsed the body";
  const ownParser = blame("parser-not-hand-written", "your own call of JSON.parse", got);
  expect(
    traces.some((trace) => trace.parsedByLibrary),
    ownParser,
  ).toBe(false);
});

/** True if a body of this type gets the same reply as the usual one. */
async function worksWith(type: string): Promise<boolean> {
  const usual = await endpoint.askFirst();
  if (type === endpoint.type) return true;
  const { status, text } = await (await endpoint.start()).ask({ type });
  return status < 300 && text.includes("Bees") === usual.text.includes("Bees");
}

test("answers the lesson's curl command", async () => {
  const expected = (await endpoint.askFirst()).text.trimEnd();

  expect(await worksWith(FORM), blame("curl-refused", expected)).toBe(true);
});

test("reads the body whatever its content type", async (context) => {
  const expected = (await endpoint.askFirst()).text.trimEnd();
  if (endpoint.type !== FORM) notRun(context, "First it must answer the curl command.");

  for (const type of [JSON_TYPE, "text/plain"]) {
    expect(await worksWith(type), blame("content-type-required", expected)).toBe(true);
  }
});

test("reads a body that arrives in two chunks", async () => {
  const whole = await endpoint.askFirst();
  await endpoint.start();
  const { status, text } = await inTwoChunks('["Bees"]', 4);

  const works = status < 300 && text.includes("Bees") === whole.text.includes("Bees");
  const mistake = text.includes("Be,es") ? "chunks-joined-with-comma" : "first-chunk-only";
  expect(works, blame(mistake, whole.text.trimEnd())).toBe(true);
});

test("reads letters of any language, and emoji", async () => {
  const usual = await endpoint.askFirst();
  await endpoint.start();
  const { text, trace } = await endpoint.askWell({ body: '["Zoë", "🐝"]' }, "latin1-body");

  // Wherever a plain subject gets to, these must get to as well.
  const inBody = usual.trace.added["req.body"]?.includes("Bees") && trace.added["req.body"];
  for (const seen of [inBody, usual.text.includes("Bees") && text]) {
    if (!seen || (seen.includes("Zoë") && seen.includes("🐝"))) continue;
    const mistake = /Zo(Ã«|C\+|\uFFFD)/.test(seen) ? "latin1-body" : null;
    const got = seen === inBody ? `req.body is ${seen}` : undefined;
    fail({ mistake, expected: "Zoë and 🐝, unchanged", got });
  }
});

checkRefusals(endpoint, "non-strings-accepted");
checkTheReply(endpoint);

describe("advice", () => {
  adviseOnReplies(endpoint);

  test("reads a character that two chunks share", async (context) => {
    orElse("a character that two chunks share is garbled");
    await endpoint.start();
    const split = await inTwoChunks('["🐝"]', 4);
    if (split.text.includes("🐝")) return;

    const whole = await (await endpoint.start()).ask({ body: '["🐝"]' });
    const plain = await inTwoChunks('["Bees"]', 4);
    if (!whole.text.includes("🐝") || !plain.text.includes("Bees")) {
      notRun(context, "First it must read emoji, and bodies in two chunks.");
    }
    const { text } = await inTwoChunks('["🐝"]', 4);
    expect(text, blame("split-utf8", whole.text.trimEnd())).toContain("🐝");
  });

  test("takes any string as a subject, even an empty one", async () => {
    orElse("an empty string is refused as a subject");
    await endpoint.start();
    const { status } = await endpoint.ask({ body: '[""]' });

    expect(status, blame("empty-string-refused", "status 200")).toBeLessThan(300);
  });

  test("refuses a huge body", async () => {
    orElse("the server does not refuse a huge body");
    const { app } = await endpoint.start();
    const about = (size: string): string =>
      `A body of ${size}: ["Bees"], with a great many spaces before the ].`;
    const large = await endpoint.begin({ body: LARGE });
    app.tried = about("200 kB");
    await large.write(LARGE.slice(0, -1));
    // The end is sent even after a refusal, since the server must not answer it again.
    await large.write("]");
    let outcome = await app.outcome(large.end(""));
    if (outcome?.status === "fulfilled" && outcome.value.status < 400) {
      const body = `${'["Bees"'.padEnd(11_000_000)}]`;
      const huge = await endpoint.begin({ body });
      app.tried = about("11 MB");
      outcome = await app.outcome(huge.end(body));
    }
    if (!outcome) fail({ mistake: "never-replies", expected: "status 413", got: "No reply." });

    // To close the connection is a refusal too.
    const status = outcome.status === "rejected" ? 413 : outcome.value.status;
    const mistake = status >= 500 ? "rejects-with-500" : "no-size-limit";
    expect(`${status}`, blame(mistake, "status 413, or another 4xx")).toMatch(/^4/);

    orElse("after a huge body, the server refuses a small one");
    const next = await endpoint.ask();
    app.tried = 'A huge body, which was refused. Then another caller sent ["Bees"].';
    expect(next.status, blame("state-leak", "status 200")).toBeLessThan(300);
  });

  test("has no type errors", hasNoTypeErrors);
});

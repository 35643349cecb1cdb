import { describe, expect, test } from "vitest";
import {
  blame,
  checkStep,
  hasNoTypeErrors,
  notRun,
  orElse,
  startsAndListens,
} from "../kit/index.ts";
import { Endpoint, FORM, JSON_TYPE } from "./subjects/endpoint.ts";
import { checkTheMiddlewares } from "./subjects/middleware-checks.ts";
import { adviseOnReplies, checkRefusals } from "./subjects/refusal-checks.ts";
import { checkTheReply } from "./subjects/reply-checks.ts";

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

  test("answers a POST request", async () => {
    await endpoint.start();
    if (await endpoint.find()) return;

    await endpoint.explainWhyNot();
  });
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

test("answers the lesson's curl command", async () => {
  await endpoint.start();
  const usual = await endpoint.askWell();
  const { status, text } =
    endpoint.type === FORM ? usual : await (await endpoint.start()).ask({ type: FORM });

  const works = status < 300 && text.includes("Bees") === usual.text.includes("Bees");
  expect(works, blame("curl-refused", usual.text.trimEnd())).toBe(true);
});

test("reads the body whatever its content type", async (context) => {
  await endpoint.start();
  const usual = await endpoint.askWell();
  if (endpoint.type !== FORM) notRun(context, "First it must answer the curl command.");

  for (const type of [JSON_TYPE, "text/plain"]) {
    const { status, text } = await (await endpoint.start()).ask({ type });
    const works = status < 300 && text.includes("Bees") === usual.text.includes("Bees");
    expect(works, blame("content-type-required", usual.text.trimEnd())).toBe(true);
  }
});

test("reads a body that arrives in two chunks", async () => {
  await endpoint.start();
  const whole = await endpoint.askWell({ body: '["Birds", "Bees"]' });
  await endpoint.start();
  const { status, text } = await inTwoChunks('["Birds", "Bees"]', 9);

  const works = status < 300 && text.includes("Bees") === whole.text.includes("Bees");
  expect(works, blame("first-chunk-only", whole.text.trimEnd())).toBe(true);
});

test("reads letters of any language, and emoji", async () => {
  await endpoint.start();
  const { text, trace } = await endpoint.askWell({ body: '["Zoë", "🐝"]' }, "latin1-body");

  const garbled = /Zo(?!ë)/.test(text + Object.values(trace.added));
  expect(garbled, blame("latin1-body", "a reply about Zoë and 🐝")).toBe(false);
});

checkRefusals(endpoint, "non-strings-accepted");
checkTheReply(endpoint);

describe("advice", () => {
  adviseOnReplies(endpoint);

  test("reads a character that two chunks share", async (context) => {
    orElse("a character that two chunks share is garbled");
    await endpoint.start();
    const whole = await endpoint.ask({ body: '["🐝"]' });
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
    const [first, size] = ['["Bees"'.padEnd(200_000), 11_000_000];
    const post = await endpoint.begin({ body: "", size });
    app.tried = 'A body of 11 MB: ["Bees"], with a great many spaces before the ].';
    await post.write(first);
    // A server that has already refused need not be sent the rest.
    const outcome = await app.outcome(
      post.answered() ?? post.end("]".padStart(size - first.length)),
    );

    // To close the connection is a refusal too.
    const refused = outcome?.status === "rejected" || outcome?.value.status >= 400;
    const got = outcome ? undefined : "No reply.";
    expect(refused, blame("no-size-limit", "status 413, or another 4xx", got)).toBe(true);
  });

  test("has no type errors", hasNoTypeErrors);
});

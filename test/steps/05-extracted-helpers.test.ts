import request from "supertest";
import { describe, expect, test } from "vitest";
import {
  blame,
  checkStep,
  fail,
  hasNoTypeErrors,
  orElse,
  start,
  startsAndListens,
} from "../kit/index.ts";
import { WITH_WRONG_FIELDS } from "./chat/message-checks.ts";
import { expectOnce, openCaughtUp, postBody, postNow, WEBSOCKET } from "./chat/people.ts";
import { expectCounts } from "./chat/reaction-stories.ts";
import { alone, checkEachStyleAlone, helpersFile, meaningOf, STYLES } from "./chat/style-checks.ts";

checkStep(import.meta.filename, { pages: true });

const ROUTES = ["/message", "/react"];

/** A server with one message in it, whose calls of the helpers are noted. */
async function startChat(crash?: string) {
  const spyOn = { file: helpersFile(), names: ["parseRequestAsJsonObject", ...STYLES] };
  const app = await start({ spyOn, crashMeans: (message) => meaningOf(message) ?? crash });
  await postNow(app, "Hello");
  const stored = async () => (await app.reply(request(app.url).get("/messages"))).body.messages;
  const [{ id }] = await stored();
  const good = { "/message": { user: "Ana", message: "Hi" }, "/react": { id, reaction: "like" } };
  return { app, stored, id, good };
}

/** Each body must get the status, and change nothing. */
async function expectRefused(chat, path, bodies, accepted, status = 400) {
  const { app, stored } = chat;
  for (const body of bodies) {
    const before = await stored();
    const text = typeof body === "string" ? body : JSON.stringify(body);
    const reply = await postBody(app, path, text);
    const error = meaningOf((await app.server.lastError())?.text);
    const mistake = error ?? (reply.status >= 500 ? "rejects-with-500" : accepted);
    expect(reply.status, blame(mistake, `status ${status}`)).toBe(status);

    app.tried = `POST ${path} with the body ${text.slice(0, 60)}`;
    const got = `It was answered with ${status}, and stored all the same.`;
    expect(await stored(), blame("reply-without-stopping", "nothing changes", got)).toEqual(before);
    app.tried = undefined;
  }
}

async function expectHandlersToUse(names) {
  const { app, good } = await startChat();
  for (const path of ROUTES) {
    const before = (await app.server.observe()).calls.length;
    await postBody(app, path, JSON.stringify(good[path]));
    const calls = (await app.server.observe()).calls.slice(before);
    const expected = `the handler of POST ${path} calls ${names.join(" or ")}`;
    const uses = calls.some((name) => names.includes(name));
    expect(uses, blame("helpers-not-used", expected, "It does not.")).toBe(true);
  }
}

describe("basics", () => {
  test("starts and listens", () => startsAndListens());

  test("still chats and counts likes", async () => {
    const app = await start({ crashMeans: meaningOf });
    const [ana] = await openCaughtUp(app, WEBSOCKET, "Ana");
    await ana.send("Still working?");
    await expectOnce(ana, "Still working?", "valid-request-refused");
    await ana.react("Still working?", "like");
    await ana.react("Earlier on", "dislike");
    await expectCounts(ana, "Still working?", [1, 0], () => "valid-request-refused");
    await expectCounts(ana, "Earlier on", [0, 1], () => "valid-request-refused");
  });
});

test("parses both bodies with parseRequestAsJsonObject", () =>
  expectHandlersToUse(["parseRequestAsJsonObject"]));

checkEachStyleAlone();

test("checks both bodies' fields with one of the three styles", () => expectHandlersToUse(STYLES));

test("refuses broken JSON and a missing field, and then stops", async () => {
  const chat = await startChat();
  await expectRefused(
    chat,
    "/message",
    ['{"user": ', "", { user: "Ana" }, { message: "Hi" }],
    "no-validation",
  );
  await expectRefused(
    chat,
    "/react",
    ['{"id": ', { id: chat.id }, { reaction: "like" }],
    "no-validation",
  );
});

test("still refuses a message that is too long, and then stops", async () => {
  const long = { user: "Ana", message: "a".repeat(1001) };
  await expectRefused(await startChat(), "/message", [long], "length-limit-lost");
});

test("reads letters of any language, and emoji", async () => {
  const { app, stored } = await startChat();
  await postNow(app, "Zoë 👍");

  const { message } = (await stored()).at(-1);
  app.tried = 'POST /message with the message "Zoë 👍"';
  expect(message, blame("latin1-body", "Zoë 👍 is stored", `${message} is stored`)).toBe("Zoë 👍");
});

/** A good body, made this many bytes longer by spaces, which JSON ignores. */
async function postPadded({ app, good }, path, bytes) {
  app.tried = `POST ${path} with a body of ${bytes / 1000} kB`;
  const post = request(app.url)
    .post(path)
    .type("json")
    .send(JSON.stringify(good[path]) + " ".repeat(bytes));
  const outcome = await app.outcome(post);
  if (!outcome) fail({ mistake: "never-replies", expected: "a reply", got: "No reply." });
  // To close the connection is a refusal too.
  return outcome.status === "fulfilled" ? outcome.value.status : 413;
}

test("survives a big body", async () => {
  const chat = await startChat("big-body-crash");
  for (const path of ROUTES) {
    expect(
      await postPadded(chat, path, 500_000),
      blame("big-body-crash", "status 413"),
    ).toBeLessThan(500);
  }
});

test("refuses JSON that is not an object", async () => {
  const chat = await startChat("null-body-crash");
  for (const path of ROUTES)
    await expectRefused(chat, path, ["null", "5", '"Hi"', "[]"], "null-body-crash");
});

test("refuses a field that is blank, or is not text", async () => {
  const chat = await startChat();
  await expectRefused(chat, "/message", WITH_WRONG_FIELDS, "field-types-unchecked");
  const wrapped = [
    { id: [chat.id], reaction: "like" },
    { id: chat.id, reaction: ["like"] },
  ];
  await expectRefused(chat, "/react", wrapped, "field-types-unchecked");

  for (const helper of STYLES) {
    const call = await alone(helper);
    for (const message of [5, " "]) {
      const { returned, replied } = await call({ user: "Ana", message });
      const counts = blame("field-types-unchecked", "message counts as missing", "It passes.");
      expect(replied || returned?.length === 1, counts).toBe(true);
    }
  }
});

test("refuses a reaction that is neither a like nor a dislike", async () => {
  const chat = await startChat();
  const bodies = ["love", "constructor", "__proto__"].map((reaction) => ({
    id: chat.id,
    reaction,
  }));
  await expectRefused(chat, "/react", bodies, "unknown-reaction-accepted");
});

test("answers 404 for an id that no message has", async () => {
  const chat = await startChat();
  await expectRefused(
    chat,
    "/react",
    [{ id: "nothing", reaction: "like" }],
    "unknown-id-accepted",
    404,
  );
  const inherited = ["__proto__", "constructor"].map((id) => ({ id, reaction: "like" }));
  await expectRefused(chat, "/react", inherited, "inherited-id", 404);
});

describe("advice", () => {
  test("refuses a body over its limit", async () => {
    orElse("the server takes a body of any size");
    const status = await postPadded(await startChat("big-body-crash"), "/message", 2_000_000);

    expect(status, blame("no-size-limit", "status 413")).toBeGreaterThanOrEqual(400);
  });

  test("has no type errors", hasNoTypeErrors);
});

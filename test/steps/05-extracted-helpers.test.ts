import { describe, expect, test } from "vitest";
import { MAX_BODY_BYTES, MAX_MESSAGE_LENGTH, MAX_NAME_LENGTH } from "../../shared/chat/limits.ts";
import { WITH_WRONG_FIELDS } from "../../shared/checker/scenarios/chat/message-checks.ts";
import {
  expectOnce,
  open,
  postBody,
  WEBSOCKET,
} from "../../shared/checker/scenarios/chat/people.ts";
import {
  expectAccepted,
  expectRefused,
  expectStored,
  postInTwo,
  postPadded,
  ROUTES,
  startChat,
} from "../../shared/checker/scenarios/chat/route-checks.ts";
import {
  checkEachStyleAlone,
  expectStylesToCheckTypes,
  expectWrittenStylesToAccept,
  STYLES,
} from "../../shared/checker/scenarios/chat/style-checks.ts";
import {
  blame,
  checkStep,
  describeCounts,
  hasNoTypeErrors,
  orElse,
  startsAndListens,
} from "../../shared/checker/scenarios/kit.ts";

checkStep(import.meta.filename, { pages: true });

async function expectHandlersToUse(names: string[]): Promise<void> {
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

  test("has no helper that stops a correct body", expectWrittenStylesToAccept);

  test("still chats and counts likes", async () => {
    const chat = await startChat();
    const { app } = chat;
    // The server has just taken this same body, so only something that it kept can make it refuse.
    await expectAccepted(chat, "/message", { user: "Cleo", message: "Hello" }, "state-leak");
    await expectStored(chat, { user: "Ben", message: "Good morning" });
    const { id } = (await chat.stored()).at(-1);
    for (const reaction of ["like", "dislike", "like"]) {
      await expectAccepted(chat, "/react", { id, reaction });
    }

    const messages = await chat.stored();
    const liked = messages.find((message) => message.id === id);
    const counts = describeCounts(liked?.likes, liked?.dislikes);
    const nothingCounted = messages.every(({ likes, dislikes }) => likes === 0 && dislikes === 0);
    const mistake = nothingCounted ? "work-lost" : null;
    app.tried = "POST /react three times for one message: a like, a dislike and a like.";
    expect(counts, blame(mistake, describeCounts(2, 1), counts)).toBe(describeCounts(2, 1));

    app.tried = `Opened the ready-made page at ${WEBSOCKET}, after those requests.`;
    await expectOnce(await open(app, "Ana", WEBSOCKET), "Good morning", null);
  });
});

test("parses both bodies with parseRequestAsJsonObject", () =>
  expectHandlersToUse(["parseRequestAsJsonObject"]));

checkEachStyleAlone();

test("checks both bodies' fields with one of the three styles", () => expectHandlersToUse(STYLES));

test("refuses broken JSON and a missing field, and then stops", async () => {
  const chat = await startChat();
  const messages = ['{"user": ', "", { user: "Ana" }, { message: "Hi" }];
  await expectRefused(chat, "/message", messages, "no-validation");
  const reactions = ['{"id": ', { id: chat.id }, { reaction: "like" }];
  await expectRefused(chat, "/react", reactions, "no-validation");
  // A refusal must leave nothing behind that harms the next caller.
  await expectAccepted(chat, "/message", { user: "Cleo", message: "Hello" }, "state-leak");
});

test("still refuses a message that is too long, and then stops", async () => {
  const chat = await startChat();
  const longest = { user: "n".repeat(MAX_NAME_LENGTH), message: "a".repeat(MAX_MESSAGE_LENGTH) };
  const tooLong = { user: "Ana", message: `${longest.message}a` };
  await expectRefused(chat, "/message", [tooLong], "length-limit-lost");
  await expectStored(chat, longest);
});

test("reads letters of any language, and emoji", async () => {
  const sent = { user: "Renée", message: "Zoë 👍" };
  await expectStored(await startChat(), sent, { changed: "latin1-body" });
});

test("reads a body that arrives in two chunks, also when another comes between", async () => {
  const chat = await startChat();
  const { app, good } = chat;
  const body = JSON.stringify(good["/message"]);
  app.tried = `POST /message with the body ${body} in two chunks.`;
  const alone = await postInTwo(chat, "/message", body, 10);
  expect(alone, blame("first-chunk-only", "status 200", `status ${alone}`)).toBeLessThan(300);

  app.tried += " Between them, Ben sent a whole message.";
  const ben = { user: "Ben", message: "Me first" };
  await postInTwo(chat, "/message", body, 10, () => postBody(app, "/message", JSON.stringify(ben)));
  const added = (await chat.stored()).slice(2).map(({ user, message }) => `${user}: ${message}`);
  const got = `What was stored: ${added.join(", and ") || "nothing"}`;
  const both = blame("state-leak", "both messages are stored", got);
  expect(added.sort(), both).toEqual(["Ana: Hi", "Ben: Me first"]);
});

test("survives a big body", async () => {
  const chat = await startChat();
  for (const path of ROUTES) {
    const before = await chat.stored();
    const status = await postPadded(chat, path, 500_000);
    const error = await chat.app.server.lastError(true);
    const mistake = /call stack/.test(error?.text) ? "big-body-crash" : "rejects-with-500";
    expect(status, blame(mistake, "status 413")).toBeLessThan(500);
    if (status < 400) continue;

    const got = `It was answered with ${status}, and stored all the same.`;
    const unchanged = blame("reply-without-stopping", "nothing changes", got);
    expect(await chat.stored(), unchanged).toEqual(before);
  }
  chat.app.tried = "A body of 500 kB, and then a small, correct message.";
  await expectAccepted(chat, "/message", chat.good["/message"], "state-leak");
});

test("refuses JSON that is not an object", async () => {
  const chat = await startChat();
  for (const path of ROUTES) {
    await expectRefused(chat, path, ["null", "[]"], "null-body-crash", {
      crash: "null-body-crash",
    });
    await expectRefused(chat, path, ["5", '"Hi"'], null);
  }
});

test("refuses a field that is blank, or is not text", async () => {
  await expectStylesToCheckTypes();

  const chat = await startChat();
  await expectRefused(chat, "/message", WITH_WRONG_FIELDS, "field-not-checked");
  const reactions = [
    { id: [chat.id], reaction: "like" },
    { id: chat.id, reaction: ["like"] },
    { id: " ", reaction: "like" },
  ];
  await expectRefused(chat, "/react", reactions, "field-not-checked");
});

test("refuses a reaction that is neither a like nor a dislike", async () => {
  const chat = await startChat();
  const words = ["love", "likes", "constructor", "toString", "__proto__"];
  const bodies = words.map((reaction) => ({ id: chat.id, reaction }));
  await expectRefused(chat, "/react", bodies, "unknown-reaction-accepted");
});

test("answers 404 for an id that no message has", async () => {
  const chat = await startChat();
  for (const id of ["nothing", "__proto__", "constructor", "toString"]) {
    const mistake = id === "nothing" ? "unknown-id-accepted" : "inherited-id";
    const options = { status: 404, crash: mistake };
    await expectRefused(chat, "/react", [{ id, reaction: "like" }], mistake, options);
  }
});

describe("advice", () => {
  test("refuses a body over its limit", async () => {
    orElse("the server takes a body of any size");
    const chat = await startChat();
    /** Neither chunk is over the limit by itself. */
    const statusFor = (bytes: number): Promise<number> => {
      chat.app.tried = `POST /message with a body of ${bytes} bytes, in two chunks. MAX_BODY_BYTES is ${MAX_BODY_BYTES}.`;
      const body = `${JSON.stringify(chat.good["/message"])
        .slice(0, -1)
        .padEnd(bytes - 1)}}`;
      return postInTwo(chat, "/message", body, MAX_BODY_BYTES / 2);
    };
    if ((await statusFor(MAX_BODY_BYTES + 1)) < 400) {
      const huge = await postPadded(chat, "/message", 2_000_000);
      expect(huge, blame("no-size-limit", "status 413")).toBeGreaterThanOrEqual(400);
    }

    orElse("the answer 413 does not begin just above MAX_BODY_BYTES");
    const over = await statusFor(MAX_BODY_BYTES + 1);
    expect(over, blame(null, "status 413", `status ${over}`)).toBe(413);
    const exact = await statusFor(MAX_BODY_BYTES);
    expect(exact, blame(null, "status 200", `status ${exact}`)).toBeLessThan(300);
  });

  test("reads a character that two chunks share", async () => {
    orElse("a character that two chunks share is garbled");
    const chat = await startChat();
    const body = JSON.stringify({ user: "Ana", message: "👍" });
    chat.app.tried = `POST /message with the body ${body} in two chunks, split inside the 👍.`;
    await postInTwo(chat, "/message", body, body.indexOf("👍") + 2);

    const { message } = (await chat.stored()).at(-1);
    const mistake = `${message}`.includes("\uFFFD") ? "split-utf8" : null;
    expect(message, blame(mistake, "👍 is stored", `The last message is ${message}`)).toBe("👍");
  });

  test("has no type errors", hasNoTypeErrors);
});

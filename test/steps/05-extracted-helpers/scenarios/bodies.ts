// Reading a body: its letters, its chunks and its size.
import { MAX_BODY_BYTES } from "../../../../shared/chat/limits.ts";
import { postMessage } from "../../../../shared/checker/scenarios/chat/people.ts";
import {
  beginPost,
  blame,
  type Check,
  expect,
  fail,
} from "../../../../shared/checker/scenarios/kit.ts";
import { type Chat, expectAccepted, expectStored, type Route, startChat } from "./chat.ts";
import { meaningOf } from "./route-causes.ts";

/** Sends a body in two chunks, with `meanwhile` between them. Gives the reply's status. */
async function postInTwo(
  { app }: Chat,
  { path }: Route,
  body: string,
  cut: number,
  meanwhile?: () => Promise<unknown>,
): Promise<number> {
  const bytes = Buffer.from(body);
  // On a connection that stays open, as curl's does, a body still ends after an early refusal.
  const headers = { "Content-Length": bytes.length, Connection: "keep-alive" };
  const post = await beginPost(app, path, { ...headers, "Content-Type": "application/json" });
  await post.write(bytes.subarray(0, cut));
  await meanwhile?.();
  await post.write(bytes.subarray(cut));
  const outcome = await app.outcome(post.end(""));
  if (!outcome) fail({ mistake: "never-replies", expected: "a reply", got: "No reply." });
  // To close the connection is a refusal too.
  return outcome.status === "fulfilled" ? outcome.value.status : 413;
}

/** Sends a correct body that spaces, which JSON ignores, make this long. Gives the reply's status. */
function postPadded(chat: Chat, route: Route, bytes: number): Promise<number> {
  const { app } = chat;
  app.crashMeans = (message) =>
    message.includes("Maximum call stack") ? "big-body-crash" : meaningOf(message);
  app.tried = `POST ${route.path} with a body of ${bytes / 1000} kB`;
  return postInTwo(chat, route, JSON.stringify(route.good).padEnd(bytes), bytes - 1);
}

export async function inAnyLanguage(check: Check): Promise<void> {
  const sent = { user: "Renée", message: "Zoë 👍" };
  await expectStored(await startChat(check), sent, "latin1-body");
}

export async function inTwoChunks(check: Check): Promise<void> {
  const chat = await startChat(check);
  const { app } = chat;
  const body = JSON.stringify(chat.message.good);
  app.tried = `POST ${chat.message.path} with the body ${body} in two chunks.`;
  const alone = await postInTwo(chat, chat.message, body, 10);
  expect(alone, blame("first-chunk-only", "status 200", `status ${alone}`)).toBeLessThan(300);
  const user = (await chat.stored()).at(-1)?.user;
  const mistake = user === "A,na" ? "chunks-joined-with-comma" : null;
  expect(user, blame(mistake, "a message from Ana", `The last one is from ${user}`)).toBe("Ana");

  app.tried += " Between them, Ben sent a whole message.";
  const ben = { user: "Ben", message: "Me first" };
  await postInTwo(chat, chat.message, body, 10, () => postMessage(app, ben));
  const added = (await chat.stored()).slice(2).map(({ user, message }) => `${user}: ${message}`);
  const got = `What was stored: ${added.join(", and ") || "nothing"}`;
  const both = blame("state-leak", "both messages are stored", got);
  expect(added.sort(), both).toEqual(["Ana: Hi", "Ben: Me first"]);
}

export async function ofGreatSize(check: Check): Promise<void> {
  const chat = await startChat(check);
  for (const route of [chat.message, chat.react]) {
    const before = await chat.stored();
    const status = await postPadded(chat, route, 500_000);
    const error = await chat.app.server.lastError(true);
    const mistake = /call stack/.test(error?.text ?? "") ? "big-body-crash" : "rejects-with-500";
    expect(status, blame(mistake, "status 413")).toBeLessThan(500);
    if (status < 400) continue;

    const got = `The server answered ${status}, but it still changed the stored messages.`;
    const unchanged = blame("reply-without-stopping", "a refused request changes nothing", got);
    expect(await chat.stored(), unchanged).toEqual(before);
  }
  chat.app.tried = "A body of 500 kB, and then a small, correct message.";
  await expectAccepted(chat, chat.message, chat.message.good, "state-leak");
}

export async function overTheLimit(check: Check): Promise<void> {
  check.orElse("the server accepts a body that is over the limit");
  const chat = await startChat(check);
  /** Neither chunk is over the limit by itself. */
  const statusFor = (bytes: number): Promise<number> => {
    chat.app.tried = `POST ${chat.message.path} with a body of ${bytes} bytes, in two chunks. MAX_BODY_BYTES is ${MAX_BODY_BYTES}.`;
    const unclosed = JSON.stringify(chat.message.good).slice(0, -1);
    const body = `${unclosed.padEnd(bytes - 1)}}`;
    return postInTwo(chat, chat.message, body, MAX_BODY_BYTES / 2);
  };
  if ((await statusFor(MAX_BODY_BYTES + 1)) < 400) {
    const { length } = await chat.stored();
    const huge = await postPadded(chat, chat.message, 2_000_000);
    if (huge < 400 && (await chat.stored()).length === length) {
      check.orElse("a body that is too big is not stored, and does not get status 413");
      fail(blame("rejects-with-success", "status 413", `status ${huge}`));
    }
    expect(huge, blame("no-size-limit", "status 413")).toBeGreaterThanOrEqual(400);
    const isRefusedWhole = (await postPadded(chat, chat.message, MAX_BODY_BYTES + 2)) === 413;
    if (isRefusedWhole && (await statusFor(MAX_BODY_BYTES + 2)) < 400) {
      fail(
        blame(
          "size-not-summed",
          "status 413",
          "The server accepts the body in two chunks. In one chunk, it refuses the body.",
        ),
      );
    }
  }

  check.orElse("the answer 413 does not begin just above MAX_BODY_BYTES");
  const over = await statusFor(MAX_BODY_BYTES + 1);
  expect(over, blame(null, "status 413", `status ${over}`)).toBe(413);
  const exact = await statusFor(MAX_BODY_BYTES);
  expect(exact, blame(null, "status 200", `status ${exact}`)).toBeLessThan(300);
}

export async function splitInACharacter(check: Check): Promise<void> {
  check.orElse("a character that is split between two chunks arrives broken");
  const chat = await startChat(check);
  const body = JSON.stringify({ user: "Ana", message: "👍" });
  chat.app.tried = `POST ${chat.message.path} with the body ${body} in two chunks, split inside the 👍.`;
  await postInTwo(chat, chat.message, body, body.indexOf("👍") + 2);

  const message = (await chat.stored()).at(-1)?.message;
  const mistake = `${message}`.includes("\uFFFD") ? "split-utf8" : null;
  expect(message, blame(mistake, "👍 is stored", `The last message is ${message}`)).toBe("👍");
}

// Step 5's two routes, used as curl would use them.
import request from "supertest";
import { expect } from "vitest";
import type { Message } from "../../../chat/ready-made/protocol.ts";
import { type App, beginPost, blame, fail, start } from "../kit.ts";
import { postBody, postNow } from "./people.ts";
import { helpersFile, meaningOf, STYLES } from "./style-checks.ts";

export const ROUTES = ["/message", "/react"];

export interface Chat {
  app: App;
  /** The id of the message that it starts with. */
  id: string;
  /** A correct body for each route. */
  good: Record<string, object>;
  stored(): Promise<Message[]>;
}

/** True if the latest POST has been answered with a 4xx. */
function hasRefused({ wire: { events } }: App): boolean {
  const post = events.findLast(({ kind, method }) => kind === "request" && method === "POST");
  const reply = events.find((e) => e.kind === "response" && e.exchange === post?.exchange);
  return reply?.status >= 400 && reply.status < 500;
}

/** Says what a crash of the server means. `otherwise` is for one that comes before any refusal. */
function explainCrashes(app: App, otherwise?: string): void {
  app.crashMeans = (message) =>
    meaningOf(message) ?? (hasRefused(app) ? "reply-without-stopping" : otherwise);
}

/** A server with one message in it, whose calls of the helpers are noted. */
export async function startChat(): Promise<Chat> {
  const spyOn = { file: helpersFile(), names: ["parseRequestAsJsonObject", ...STYLES] };
  const app = await start({ spyOn, crashMeans: meaningOf });
  explainCrashes(app);
  await postNow(app, "Hello");
  const stored = async (): Promise<Message[]> =>
    (await app.reply(request(app.url).get("/messages"))).body.messages ?? [];
  const [first] = await stored();
  if (!first) {
    fail({
      mistake: "work-lost",
      tried: 'POST /message with the message "Hello", and then GET /messages',
      expected: "the message is stored",
      got: "The POST got a success, and there are no messages.",
    });
  }
  const { id } = first;
  const good = { "/message": { user: "Ana", message: "Hi" }, "/react": { id, reaction: "like" } };
  return { app, stored, id, good };
}

/** Sends a correct body, which must get a success. */
export async function expectAccepted(
  { app }: Chat,
  path: string,
  body: object,
  refused = "valid-request-refused",
): Promise<void> {
  const { status } = await postBody(app, path, JSON.stringify(body));
  if (status < 300) return;
  const error = meaningOf((await app.server.lastError(true))?.text);
  fail({
    mistake: error ?? (status >= 500 ? "valid-request-500" : refused),
    expected: "status 200",
  });
}

/** Sends a correct message, which must be stored once, and as it was sent. */
export async function expectStored(
  chat: Chat,
  sent: { user: string; message: string },
  { refused = "valid-request-refused", changed = null } = {},
): Promise<void> {
  const before = (await chat.stored()).length;
  await expectAccepted(chat, "/message", sent, refused);
  const added = (await chat.stored()).slice(before).map(({ user, message }) => ({ user, message }));

  const show = (message: object): string => JSON.stringify(message).slice(0, 200);
  const finding = {
    mistake: added.length === 1 ? changed : null,
    tried: `POST /message with the body ${show(sent)}`,
    expected: "that is stored, once",
    got: `What was stored: ${added.map(show).join("\nand ") || "nothing"}`,
  };
  expect(added, blame(finding)).toEqual([sent]);
}

/**
 * Each body must get the status, and change nothing. `accepted` is the id for letting it through,
 * and `crash` for a crash before any refusal.
 */
export async function expectRefused(
  { app, stored }: Chat,
  path: string,
  bodies: unknown[],
  accepted: string | null,
  { status = 400, crash = undefined } = {},
): Promise<void> {
  explainCrashes(app, crash);
  const before = JSON.stringify(await stored());
  for (const body of bodies) {
    const text = typeof body === "string" ? body : JSON.stringify(body);
    const reply = await postBody(app, path, text);
    const error = await app.server.lastError(true);
    app.tried = `POST ${path} with ${text ? `the body ${text.slice(0, 90)}` : "an empty body"}`;
    const unchanged = JSON.stringify(await stored()) === before;

    if (reply.status !== status) {
      // A like of an unknown id changes no message, even when nothing stops it.
      const gotThrough = reply.status < 300 && (!unchanged || status === 404);
      let mistake = gotThrough ? accepted : "wrong-status";
      if (reply.status >= 500) mistake = (error && crash) ?? "rejects-with-500";
      fail({
        mistake: meaningOf(error?.text) ?? mistake,
        expected: `status ${status}`,
        got: `status ${reply.status}\n${reply.status < 500 ? `${reply.body}`.slice(0, 200) : ""}`.trim(),
        thrown: error?.text,
      });
    }
    const got = `It was answered with ${status}, and stored all the same.`;
    expect(unchanged, blame("reply-without-stopping", "nothing changes", got)).toBe(true);
    app.tried = undefined;
  }
}

/** Sends a body in two chunks, with `meanwhile` between them. Gives the reply's status. */
export async function postInTwo(
  { app }: Chat,
  path: string,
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
export function postPadded(chat: Chat, path: string, bytes: number): Promise<number> {
  const { app, good } = chat;
  app.crashMeans = (message) =>
    message.includes("Maximum call stack") ? "big-body-crash" : meaningOf(message);
  app.tried = `POST ${path} with a body of ${bytes / 1000} kB`;
  return postInTwo(chat, path, JSON.stringify(good[path]).padEnd(bytes), bytes - 1);
}

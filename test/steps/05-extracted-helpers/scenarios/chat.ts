// Step 5's two routes, used as curl would use them.
import request from "supertest";
import type { Message } from "../../../../shared/chat/ready-made/protocol.ts";
import { postBody, postNow } from "../../../../shared/checker/scenarios/chat/people.ts";
import { lacksParser } from "../../../../shared/checker/scenarios/chat/posting-causes.ts";
import {
  type App,
  blame,
  type Check,
  expect,
  fail,
  type MistakeId,
} from "../../../../shared/checker/scenarios/kit.ts";
import { MESSAGE_PATH } from "../../../../shared/checker/subject/lesson-use.ts";
import { explainCrashes, meaningOf, type Suspects, whyNotRefused } from "./route-causes.ts";
import { helpersFile, STYLES } from "./styles.ts";

export const PARSER = "parseRequestAsJsonObject";

export interface Route {
  path: string;
  /** A correct body. */
  good: object;
}

export interface Chat {
  app: App;
  /** The id of the message that it starts with. */
  id: string;
  /** The text of its reply to a correct body. */
  usual: string;
  message: Route;
  react: Route;
  stored(): Promise<Message[]>;
}

/** A server with one message in it, whose calls of the helpers are noted. */
export async function startChat(check: Check): Promise<Chat> {
  const spyOn = { file: helpersFile(check), names: [PARSER, ...STYLES] };
  const app = await check.start({ spyOn, crashMeans: meaningOf });
  const path = MESSAGE_PATH;
  explainCrashes(app);
  await postNow(app, "Hello");
  const usual = app.wire.events.findLast(({ kind }) => kind === "response")?.body ?? "";
  const stored = async (): Promise<Message[]> =>
    (await app.reply(request(app.url).get("/messages"))).body.messages ?? [];
  const [first] = await stored();
  if (!first) {
    fail({
      mistake: "work-lost",
      tried: `POST ${path} with the message "Hello", and then GET /messages`,
      expected: "the message is stored",
      got: "The POST got a success status, but there are no messages.",
    });
  }
  const { id } = first;
  const message = { path, good: { user: "Ana", message: "Hi" } };
  const react = { path: "/react", good: { id, reaction: "like" } };
  return { app, stored, id, usual, message, react };
}

/** Sends a correct body, which must get a success. */
export async function expectAccepted(
  { app }: Chat,
  { path }: Route,
  body: object,
  refused = "valid-request-refused",
): Promise<void> {
  const { status } = await postBody(app, path, JSON.stringify(body));
  if (status < 300) return;
  if (await lacksParser(app)) fail(blame("body-not-read", "status 200"));
  const error = meaningOf((await app.server.lastError(true))?.text);
  fail({
    mistake: error ?? (status >= 500 ? "valid-request-500" : refused),
    expected: "status 200",
  });
}

/** Sends a correct message, which must be stored once. `changed` is the id for altering it. */
export async function expectStored(
  chat: Chat,
  sent: { user: string; message: string },
  changed: MistakeId = null,
): Promise<void> {
  const before = (await chat.stored()).length;
  await expectAccepted(chat, chat.message, sent);
  const added = (await chat.stored()).slice(before).map(({ user, message }) => ({ user, message }));

  const show = (message: object): string => JSON.stringify(message).slice(0, 200);
  const finding = {
    mistake: added.length === 1 ? changed : null,
    tried: `POST ${chat.message.path} with the body ${show(sent)}`,
    expected: "the server stores this message, once",
    got: `What was stored: ${added.map(show).join("\nand ") || "nothing"}`,
  };
  expect(added, finding).toEqual([sent]);
}

/** Each body must get the status, and change nothing. */
export async function expectRefused(
  { app, stored, usual }: Chat,
  { path }: Route,
  bodies: unknown[],
  suspects: Suspects,
  status = 400,
): Promise<void> {
  explainCrashes(app, suspects.crash);
  const before = JSON.stringify(await stored());
  for (const body of bodies) {
    const text = typeof body === "string" ? body : JSON.stringify(body);
    const reply = await postBody(app, path, text);
    const error = await app.server.lastError(true);
    app.tried = `POST ${path} with ${text ? `the body ${text.slice(0, 90)}` : "an empty body"}`;
    const unchanged = JSON.stringify(await stored()) === before;

    if (reply.status !== status) {
      // A like of an unknown id changes no message, even when nothing stops it.
      const wasUsed = !unchanged || (status === 404 && `${reply.body}` === usual);
      fail({
        mistake: whyNotRefused(reply.status, wasUsed, error?.text, suspects),
        expected: `status ${status}`,
        got: `status ${reply.status}\n${reply.status < 500 ? `${reply.body}`.slice(0, 200) : ""}`.trim(),
        thrown: error?.text,
      });
    }
    const got = `The server answered ${status}, but it still changed the stored messages.`;
    expect(
      unchanged,
      blame("reply-without-stopping", "a refused request changes nothing", got),
    ).toBe(true);
    app.tried = undefined;
  }
}

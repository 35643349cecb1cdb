// What can be seen of a chat that is half built.
import request from "supertest";
import { isJsonObject } from "../../../chat/json.ts";
import { type App, blame, type ChatPage, type Check, expect, fail, type PageKind } from "../kit.ts";
import { inParts } from "../stories.ts";
import { carries, excerpt, framesTo, open, opensLine, post, startChat } from "./people.ts";
import { carriesMessages, showsHistory } from "./polling.ts";
import { whyServerFailed } from "./posting-causes.ts";
import { refusalTo } from "./sending.ts";
import { carryMessages } from "./sockets.ts";

export const history = inParts(showsHistory);
export const polled = inParts(carriesMessages);
export const pushed = inParts(carryMessages);

const LIST = "/messages";

/** Asks at the address that the lesson offers. A page that asks elsewhere never leads here. */
async function listed(app: App, query = ""): Promise<string> {
  const reply = await app.reply(
    request(app.url)
      .get(LIST + query)
      .responseType("blob"),
  );
  if (reply.status >= 500) fail(blame(await whyServerFailed(app), "status 200"));
  expect(reply.status, blame(reply.status === 404 ? "route-missing" : null, "status 200")).toBe(
    200,
  );
  return `${reply.body}`;
}

/** True if the polling page makes this many requests, or would but for an error. */
async function pageAsks(check: Check, times: number): Promise<boolean> {
  const app = await startChat(check);
  await post(app, "Earlier on");
  const ana = await open(app, "Ana", "polling");
  const asks = async () => (await ana.observe()).asked.length >= times;
  return (await app.until(asks, 120_000)) || Boolean(await ana.ownError());
}

export const listsMessages = history.part(async (check) => {
  if (await pageAsks(check, 1)) check.notApplicable("your page asks, so the next task shows this");
  const app = await startChat(check);
  await post(app, "First of all", "Second of all");
  const body = await listed(app);

  app.tried = `Two messages to POST ${check.subject.messages.path}, and then GET ${LIST}`;
  const both = blame("messages-not-listed", "a reply that holds both", excerpt(body) || "No text.");
  for (const text of ["First of all", "Second of all"]) expect(body, both).toContain(text);
});

function cursorIn(body: string): unknown {
  try {
    const reply: unknown = JSON.parse(body);
    return isJsonObject(reply) ? reply.cursor : undefined;
  } catch {
    return undefined;
  }
}

export const listsSinceCursor = polled.part(async (check) => {
  if (await pageAsks(check, 2)) check.notApplicable("your page polls, so the next task shows this");
  const app = await startChat(check);
  await post(app, "Old news");
  const first = await listed(app);
  const cursor = cursorIn(first);
  const given = blame("no-cursor", 'a JSON object with a "cursor"', excerpt(first));
  expect(cursor, given).toBeDefined();

  await post(app, "Fresh news");
  const body = await listed(app, `?since=${encodeURIComponent(`${cursor}`)}`);
  app.tried = `GET ${LIST} after "Old news". Then "Fresh news" came. Then GET ${LIST}?since=${cursor}`;
  const onlyNews = blame("cursor-not-used", 'a reply with "Fresh news" alone', excerpt(body));
  expect(body, onlyNews).toContain("Fresh news");
  expect(body, onlyNews).not.toContain("Old news");
});

/** Gives the page, if pressing Send gets the text to the server, and that does not refuse it. */
async function sender(check: Check, kind: PageKind): Promise<ChatPage | undefined> {
  const app = await startChat(check);
  const ana = await open(app, "Ana", kind);
  await app.until(() => ana.received().length > 0);
  const isSent = () => ana.sent().some(carries("Anyone"));
  const finding = await check.findingFrom(() => ana.send("Anyone here?"));
  return !finding && (await app.until(isSent)) && !refusalTo(ana) ? ana : undefined;
}

export const sendsByPost = polled.asFarAs(async (check) => Boolean(await sender(check, "polling")));
export const sendsSomehow = pushed.asFarAs(async (check) => {
  const ana = await sender(check, "websocket");
  if (!ana?.sentOnPress().some(({ socket }) => socket)) return Boolean(ana);
  // A frame gets no reply. The server has read it if it has passed it on, or stored it.
  if (framesTo(ana).some(carries("Anyone"))) return true;
  return (await open(ana.app, "Ben", "polling")).comesToShow("Anyone here?");
});

export const reachesEverySocket = pushed.asFarAs(async (check) => {
  const app = await startChat(check);
  const pages = [await open(app, "Ana", "websocket"), await open(app, "Ben", "websocket")];
  await app.until(() => pages.every((page) => page.received().some(({ socket }) => socket)));
  await pages[0].send("Anyone here?");
  return app.until(() => framesTo(pages[1]).some(carries("Anyone here?")));
});

export async function servesSocketPage(check: Check): Promise<void> {
  const app = await startChat(check);
  // What its socket leads to is for the later tasks.
  app.wire.hold(opensLine);
  await open(app, "Ana", "websocket");
}

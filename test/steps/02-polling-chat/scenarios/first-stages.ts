// What can be seen of a chat that is half built.
import request from "supertest";
import { isJsonObject } from "../../../../shared/chat/json.ts";
import { pageThatSends } from "../../../../shared/checker/scenarios/chat/delivery.ts";
import {
  excerpt,
  open,
  post,
  startChat,
} from "../../../../shared/checker/scenarios/chat/people.ts";
import { whyServerFailed } from "../../../../shared/checker/scenarios/chat/posting-causes.ts";
import {
  type App,
  blame,
  type Check,
  expect,
  fail,
} from "../../../../shared/checker/scenarios/kit.ts";
import { inParts } from "../../../../shared/checker/scenarios/stories.ts";
import { MESSAGE_PATH } from "../../../../shared/checker/subject/lesson-use.ts";
import { carriesByPolling, showsEarlierMessages } from "./messages.ts";

export const history = inParts(showsEarlierMessages);
export const polled = inParts(carriesByPolling);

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

  app.tried = `Two messages to POST ${MESSAGE_PATH}, and then GET ${LIST}`;
  const both = blame(
    "messages-not-listed",
    "a reply that contains both messages",
    excerpt(body) || "No text.",
  );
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
export const sendsByPost = polled.asFarAs(async (check) =>
  Boolean(await pageThatSends(check, "polling")),
);

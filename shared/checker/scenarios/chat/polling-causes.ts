import request from "supertest";
import { ChatPage, type Check, type Finding, fail } from "../kit.ts";
import { whyUnfilled } from "./handshake-causes.ts";
import { addressesOf, whyMissing } from "./message-causes.ts";
import { carries, open, post, startChat } from "./people.ts";
import type { Cause } from "./posting-causes.ts";

/** For a page that has not `heard` the earlier messages, and whose first request is held. */
export async function whyFirstPollIsHeld(
  page: ChatPage,
  heard: () => boolean,
): Promise<Finding | undefined> {
  const { app } = page;
  const [diagram, unanswered] = [app.timeline.draw(), page.received().length === 0];
  await post(app, "Wake up");
  await app.until(heard, 60_000);
  if (heard() || (unanswered && page.received().some(carries("Wake up")))) {
    const expected = "the page shows both messages at once";
    return { mistake: "first-load-hangs", expected, got: "Its request is held.", diagram };
  }
  if (page.received().length > 0) return undefined;
  const got = "It is still open after a new message, and a minute more.";
  return { mistake: "never-replies", expected: "a reply to the page's request", got };
}

/** What it means when a message is lost only if others come at the same moment. */
const OF_ONE_MOMENT: Record<string, string> = {
  "message-not-delivered": "lost-write",
  "message-not-shown": "same-time-dropped",
};

/** Why `text` does not show, after all of `texts` were sent at once. */
export async function whyLostInCrowd(
  check: Check,
  page: ChatPage,
  text: string,
  texts: string[],
): Promise<Cause> {
  const seen = await whyMissing(page, text);
  const mistake = seen.mistake && OF_ONE_MOMENT[seen.mistake];
  if (!mistake) return seen;
  // The moment is to blame only if the same messages are kept when they come one by one.
  const calm = await startChat(check);
  await post(calm, ...texts);
  const areKept = await (await open(calm, "Ana", "polling")).comesToShow(texts);
  calm.tried = page.app.tried;
  return areKept ? { ...seen, mistake } : seen;
}

/** The mistake to suspect if the page's cursor is a time: in seconds, in milliseconds, or as a date. */
export function cursorSuspect(page: ChatPage): string | undefined {
  const time = /(?<![\w-])\d{10}(\d{3})?(?![\w-])|\d{4}-\d\d-\d\dT|GMT/;
  const asksByTime = page.sent().some(({ url, body }) => time.test(`${url} ${body}`));
  return asksByTime ? "timestamp-cursor" : undefined;
}

const CURSOR_NAMES = ["since", "after", "cursor", "from", "last", "lastId"];

/** What the server makes of a value that changes from one of the page's polls to the next. */
async function useOfCursor(check: Check, page: ChatPage): Promise<string> {
  const { app } = page;
  const polls = page.sent().filter(({ method, socket }) => method === "GET" && !socket);
  const [first, last] = [polls[0], polls.at(-1)].map((e) => new URL(e?.url ?? "/", app.url));
  const moved = [...last.searchParams].find(([key, now]) => first.searchParams.get(key) !== now);
  if (!moved) return "";
  const [name, value] = moved;
  if (/^(undefined|null|NaN|\[object .*)$/.test(value))
    return `\nThe page sends ${name}=${value}, which is no cursor.`;
  const replyTo = async (query: Record<string, string>): Promise<string | undefined> => {
    let body: string | undefined;
    // A poll that is held for good gives no reply to compare.
    await check.findingFrom(async () => {
      body = (await app.reply(request(app.url).get(last.pathname).query(query))).text;
    });
    return body;
  };
  const bare = await replyTo({});
  if (!bare || (await replyTo({ [name]: value })) !== bare) return "";
  for (const other of CURSOR_NAMES) {
    if ((await replyTo({ [other]: value })) !== bare)
      return `\nThe page sends "${name}" in its address, and the server reads "${other}".`;
  }
  return `\nThe page sends ${name}=${value}, and the server replies just as it does without that.`;
}

/** Runs `story`. If a page then shows a message twice, this adds what is wrong with its cursor. */
export async function explainingDoubles(check: Check, story: () => Promise<void>): Promise<void> {
  const finding = await check.findingFrom(story);
  if (!finding) return;
  const page = check.app?.pages.find((each) => each instanceof ChatPage);
  if (finding.mistake !== "duplicate-messages" || !page || page.use) fail(finding);
  const unfilled = whyUnfilled("asks for", addressesOf(page));
  if (unfilled) fail({ ...finding, ...unfilled, got: `It shows more than once. ${unfilled.got}` });
  fail({ ...finding, got: finding.got + (await useOfCursor(check, page)) });
}

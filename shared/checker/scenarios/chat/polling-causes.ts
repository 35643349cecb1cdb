import type { ChatPage, Check, Finding } from "../kit.ts";
import { whyMissing } from "./message-causes.ts";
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

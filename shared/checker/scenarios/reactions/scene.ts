// Two open pages and a few messages, on which the stories are played one after another.
import { isAction, type Match, type WireEvent } from "../../../wire/events.ts";
import { POLL_PAUSE_MS } from "../../limits.ts";
import type { Reaction } from "../../subject/page-use.ts";
import { expectOnce, open, post, postNow } from "../chat/people.ts";
import {
  type App,
  type ChatPage,
  type Check,
  describeCounts,
  fail,
  type MistakeId,
  type PageKind,
} from "../kit.ts";

export const FIRST = "Earlier on";
export const SECOND = "Tea is ready";
export const THIRD = "Who has the key";
/** This one is sent when the pages are already open. */
export const LIVE = "Later on";
export const TWINS = ["First twin", "Second twin"];

export type Counts = [likes: number, dislikes: number];

export interface Scene {
  app: App;
  kind: PageKind;
  /** The pages' address, for the texts of a failure. */
  path: string;
  ana: ChatPage;
  ben: ChatPage;
  /** What each message should show by now. */
  counts: Record<string, Counts>;
  /** What Ana's page sent, with no press, when it got a new message. */
  unprompted: WireEvent[];
}

/** One press of a button, and what came of it on the wire. */
export interface Press {
  text: string;
  reaction: Reaction;
  sent(): WireEvent | undefined;
  /** The server's reply to the press, if it went over HTTP. */
  reply(): WireEvent | undefined;
  /** What has reached a page since, apart from that reply. */
  newsFor(page: ChatPage): WireEvent[];
}

/** What was seen beside the counts, and the mistake that it shows, if it shows one. */
export interface Cause {
  mistake: MistakeId;
  also?: string;
}

/** Looks for the cause when a page shows the wrong counts. */
export type Why = (shown: string) => MistakeId | Cause | Promise<MistakeId | Cause>;

export async function setScene(check: Check, kind: PageKind): Promise<Scene> {
  const app = await check.start();
  const { path } = check.subject.pages[kind];
  const openBoth = async () => [await open(app, "Ana", kind), await open(app, "Ben", kind)];
  const early = app.subject.allowances?.includes("no-history") && (await openBoth());
  await post(app, FIRST, SECOND, THIRD);
  for (const twin of TWINS) await postNow(app, twin);
  await app.tick();
  const [ana, ben] = early || (await openBoth());
  app.tried = `Ana and Ben both have ${path} open.`;
  for (const page of [ana, ben]) await expectOnce(page, [FIRST, SECOND, THIRD], null);

  app.timeline.startHere();
  const sentBefore = ana.sent().length;
  await post(app, LIVE);
  for (const page of [ana, ben]) await expectOnce(page, LIVE, null);
  const counts: Scene["counts"] = { [FIRST]: [0, 0], [SECOND]: [0, 0], [LIVE]: [0, 0] };
  const unprompted = ana.sent().slice(sentBefore).filter(isAction);
  return { app, kind, path, ana, ben, counts, unprompted };
}

/** Presses a button. Gives undefined if the message has no such button. */
export async function press(
  page: ChatPage,
  text: string,
  reaction: Reaction,
): Promise<Press | undefined> {
  const earlier = new Set(page.app.wire.events);
  if (!(await page.react(text, reaction))) return undefined;
  const sent = (): WireEvent | undefined =>
    page.sent().findLast((event) => !earlier.has(event) && isAction(event));
  // A later press of the same page must not be taken for this one.
  const atOnce = sent();
  const own = (): WireEvent | undefined => atOnce ?? sent();
  const isReply = (event: WireEvent): boolean =>
    !event.socket && event.exchange === own()?.exchange;
  return {
    text,
    reaction,
    sent: own,
    reply: () => page.received().find(isReply),
    newsFor: (other) => other.received().filter((event) => !earlier.has(event) && !isReply(event)),
  };
}

export const isReplyToPress =
  ({ name }: ChatPage): Match =>
  ({ lane, direction, socket, method }) =>
    lane === name && direction === "to-page" && !socket && /^P/.test(method);

export const countsIn = (shown: string): number[] =>
  shown.split(", ").map((part) => Number.parseInt(part, 10));

/** A review asks for dislikes in a check of its own, and plays the stories without them. */
export const lacksDislike = ({ use }: ChatPage): boolean => !use.reactions?.dislike;

/** A like that is lost in a pause between held polls must fail only its own story. */
export async function pastPause({ app, use }: ChatPage): Promise<void> {
  if (use.transport === "polling") await app.wait(POLL_PAUSE_MS);
}

/** Where open pages are known to show wrong counts, a new page shows what the server has. */
export async function expectCounts(
  page: ChatPage,
  text: string,
  counts: number[],
  why: Why = () => null,
): Promise<void> {
  const needsReload = page.app.subject.allowances?.includes("counts-after-reload");
  const reader = needsReload ? await open(page.app, "Fay", "home") : page;
  if (needsReload) await reader.comesToShow(text);
  await expectShownCounts(reader, text, counts, why);
  if (needsReload) await reader.close();
}

/** The page must come to show these counts. */
export async function expectShownCounts(
  page: ChatPage,
  text: string,
  [likes, dislikes]: number[],
  why: Why,
): Promise<void> {
  const wanted = describeCounts(likes, dislikes);
  const isRight = async (): Promise<boolean> => (await page.counts(text)) === wanted;
  if ((await isRight()) || (await page.app.until(isRight))) return;
  const shown = await page.counts(text);
  page.app.timeline.note(`shows ${shown}`, page.name);
  // Looking for the cause makes more traffic, which is no part of the story.
  const diagram = page.app.timeline.draw();
  // In a page, "1" + 1 is "11".
  const isJoined = /NaN|undefined|null|\b(0\d|[12]1)\b/.test(shown);
  const found = isJoined ? "count-not-a-number" : await why(shown);
  const { mistake, also } =
    found && typeof found === "object" ? found : { mistake: found, also: "" };
  const expected = `${wanted} for "${text}" on ${page.name}'s page`;
  fail({ mistake, expected, got: also ? `${shown}. ${also}` : shown, diagram });
}

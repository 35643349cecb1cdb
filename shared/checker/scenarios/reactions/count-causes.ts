// Reads how far a reaction got, and so which mistake stopped it. The protocol is the learner's own,
// so a cause is named only where the traffic or a second try shows it.
import type { WireEvent } from "../../../wire/events.ts";
import { valuesIn } from "../chat/altering.ts";
import { slipIn } from "../chat/message-causes.ts";
import { open, post } from "../chat/people.ts";
import { type ChatPage, describeCounts, type MistakeId } from "../kit.ts";
import {
  type Cause,
  type Counts,
  countsIn,
  FIRST,
  isReplyToPress,
  type Press,
  press,
  type Scene,
  SECOND,
  THIRD,
} from "./scene.ts";

const show = ({ socket, method, url, body }: WireEvent): string =>
  `${socket ? "" : `${method} ${url} `}${body.slice(0, 150)}`.trim();

/** The JSON values in these events whose names match. */
function valuesNamed(name: RegExp, events: WireEvent[]): unknown[] {
  const places = events.flatMap((event) => [...valuesIn(event)]);
  return places.filter(([place]) => name.test(place)).map(([, value]) => value);
}

const idsIn = (events: WireEvent[]): unknown[] => valuesNamed(/^json.*(id|key)$/i, events);

const totalsIn = (events: WireEvent[], reaction: string): unknown[] =>
  valuesNamed(new RegExp(`\\.${reaction}(s|s?Count)$`, "i"), events);

/** A page that opens now shows what the server has counted. */
async function onNewPage(
  { app, kind }: Scene,
  text: string,
): Promise<{ counts: string; told: WireEvent[] }> {
  const later = await open(app, "Eve", kind);
  await later.comesToShow(text);
  return { counts: await later.counts(text), told: later.received() };
}

/** For a page that has sent a reaction by itself, as soon as it had a message. */
export function whyUnprompted({ unprompted }: Scene): Cause | undefined {
  const sent = unprompted.find((event) => /like|react|vote/i.test(show(event)));
  const also = sent && `Before any press, the page sent this by itself:\n${show(sent)}`;
  return sent && { mistake: "listener-called-at-once", also };
}

/** Why `page` shows `shown` after a press. `scene.counts` holds what it should show. */
export async function whyMiscounted(
  scene: Scene,
  page: ChatPage,
  presses: Press[],
  shown: string,
): Promise<Cause> {
  const last = presses[presses.length - 1];
  const { text, reaction } = last;
  const [sent, reply, news] = [last.sent(), last.reply(), last.newsFor(page)];
  const unprompted = presses.length === 1 && whyUnprompted(scene);
  if (unprompted) return unprompted;
  if ((await page.timesShown(text)) > 1) {
    return { mistake: "like-moves-timestamp", also: "The message now shows more than once." };
  }
  const slip = (await slipIn(scene.ana)) ?? (await slipIn(scene.ben));
  if (slip) return { mistake: slip };
  if (!sent) {
    const mistake = reaction === "like" ? "like-not-sent" : "no-dislike";
    return { mistake, also: "The press sent nothing." };
  }
  const status = reply?.status ?? 0;
  const answered = status >= 400 ? `The server answered with status ${status}.` : "";
  if (status >= 500) return { mistake: "valid-request-500", also: answered };
  if (reply?.body.includes(`Cannot ${sent.method}`)) {
    return { mistake: "route-missing", also: `Nothing answers ${sent.method} ${sent.url}.` };
  }

  const wanted = scene.counts[text];
  const own = reaction === "like" ? 0 : 1;
  const counts = countsIn(shown);
  const stray = await strayCount(scene, page, text);
  const later = await onNewPage(scene, text);
  const isCounted = later.counts === describeCounts(...wanted);
  // The same like of another message shows whether the page says which message it means.
  const probe = presses.length === 1 ? await press(scene.ana, SECOND, "like") : undefined;
  const alike = sameForTwoMessages(probe?.sent() ? [last, probe] : presses);
  if (alike) return alike;
  if (stray) {
    const newsNamesIt = idsIn(news).some((id) => idsIn([sent]).includes(id));
    return { mistake: isCounted || newsNamesIt ? "wrong-row-updated" : null, also: stray };
  }
  const isFirstDislike =
    presses.findIndex((each) => each.reaction === "dislike") === presses.length - 1;
  if (counts[1 - own] !== wanted[1 - own]) {
    if (isFirstDislike) return { mistake: "no-dislike" };
    return { mistake: presses.length === 1 || isMixedUp(counts, wanted) ? "counts-swapped" : null };
  }
  if (counts[own] > wanted[own]) return whyTooMany(scene, text, own, counts[own]);

  if (probe && (await worksOnSecond(scene, page))) {
    const also = `"${FIRST}" is the very first message. A like of the next one does work.`;
    return { mistake: "id-zero", also };
  }
  if (isCounted) {
    const isEmpty = ({ socket, body }: WireEvent): boolean =>
      !socket && body.includes("[]") && !/\[[^\]]|like/i.test(body);
    let told = news.length > 0 ? "News did reach this page" : "No news reached this page";
    if (news.length > 0 && news.every(isEmpty)) told = "This page's polls got only empty lists";
    return { mistake: "like-not-pushed", also: `${told}, and a new page has the right counts.` };
  }
  if (!sent.socket && !reply && news.length === 0) {
    return { mistake: "never-replies", also: `${sent.method} ${sent.url} got no reply.` };
  }
  if (isFirstDislike) return { mistake: "no-dislike", also: answered };
  if (presses.length === 1 && totalsIn(later.told, reaction).includes(1)) {
    const also =
      "The server has counted it, and a new page receives that information. No page shows it.";
    return { mistake: "count-not-shown", also };
  }
  return whyNotCounted(page, last, sent, news, wanted[own]);
}

/** `own` is the place, in a message's counts, of the one that shows too many. */
function whyTooMany({ counts }: Scene, text: string, own: number, shown: number): Cause {
  const isDouble = shown === counts[text][own] * 2;
  const other = Object.keys(counts).find(
    (each) => counts[each][own] + 1 === shown && each !== text,
  );
  if (isDouble || !other) return { mistake: "like-counted-twice" };
  return { mistake: "wrong-message-counted", also: `That is one more than "${other}" had.` };
}

const isMixedUp = ([likes, dislikes]: number[], [l, d]: Counts): boolean =>
  [l, d].includes(likes) && [l, d].includes(dislikes) && likes + dislikes > 0;

/** Another message whose counts have changed, in words. */
async function strayCount(scene: Scene, page: ChatPage, text: string): Promise<string | undefined> {
  for (const [other, counts] of Object.entries(scene.counts)) {
    const shown = other !== text && (await page.counts(other));
    if (shown && shown !== describeCounts(...counts)) return `And "${other}" now shows ${shown}.`;
  }
  return undefined;
}

function sameForTwoMessages(presses: Press[]): Cause | undefined {
  const last = presses[presses.length - 1];
  const sent = last.sent();
  const said = (event?: WireEvent): string | undefined => event && event.url + event.body;
  const isSame = (each: Press): boolean =>
    each.text !== last.text && said(each.sent()) === said(sent);
  if (!sent || !presses.some(isSame)) return undefined;
  const also = `For two different messages, the page sends exactly the same thing:\n${show(sent)}`;
  return { mistake: "id-unusable", also };
}

async function worksOnSecond(scene: Scene, page: ChatPage): Promise<boolean> {
  const one = describeCounts(1, 0);
  const isShown = await scene.app.until(async () => (await page.counts(SECOND)) === one);
  return isShown && (await onNewPage(scene, SECOND)).counts === one;
}

/** For a reaction that neither an open page nor a new one shows. */
function whyNotCounted(
  page: ChatPage,
  last: Press,
  sent: WireEvent,
  news: WireEvent[],
  wanted: number,
): Cause {
  const { status = 0, body = "" } = last.reply() ?? {};
  const answer = status >= 400 && `\nThe server answered ${status}: ${body.slice(0, 150)}`;
  const totals = totalsIn(news, last.reaction);
  if (totals.length > 0 && !answer) {
    const told = news.findLast(({ body }) => /like/i.test(body));
    const also = `The page was sent this:\n${told?.body.slice(0, 250)}`;
    if (totals.includes(wanted)) return { mistake: "count-not-shown", also };
    return { mistake: totals.includes(null) ? "count-not-a-number" : "like-not-counted", also };
  }

  const also = `The page sent: ${show(sent)}${answer || "\nA new page does not show it either."}`;
  const known = idsIn(page.received());
  const changedType = [...valuesIn(sent)].some(
    ([place, value]) =>
      // In an address every id is text, so that alone shows nothing.
      place.startsWith("json") && known.some((id) => `${id}` === `${value}` && id !== value),
  );
  const isLost = /undefined|null|NaN/.test(sent.url + sent.body) || changedType;
  if (status === 404 || (isLost && news.every(({ body }) => !/"(dis)?like"/.test(body)))) {
    return { mistake: "id-unusable", also };
  }
  return { mistake: answer ? "own-request-refused" : null, also };
}

/** Why a page that opened after all the presses does not show their totals. */
export async function whyNoTotals({ counts }: Scene, page: ChatPage): Promise<MistakeId> {
  const rows: { shown: number[]; wanted: Counts }[] = [];
  for (const [text, wanted] of Object.entries(counts))
    rows.push({ shown: countsIn(await page.counts(text)), wanted });
  const isAlways = (guess: (likes: number, dislikes: number) => number[]): boolean =>
    rows.every(({ shown, wanted }) => `${shown}` === `${guess(...wanted)}`);
  const isRightOrTimes = (factor: number): boolean =>
    rows.every(({ shown, wanted }) =>
      shown.every((n, i) => n === wanted[i] || n === wanted[i] * factor),
    );

  if (isAlways((l, d) => [d, l]) || isAlways((l) => [l, l]) || isAlways((_, d) => [d, d])) {
    return "counts-swapped";
  }
  if (isRightOrTimes(0)) return "totals-not-kept";
  return isRightOrTimes(2) ? "like-counted-twice" : null;
}

/** Whether Ana's page has both of two likes, until the reply to her own comes. */
async function replyLowersCount({ app, ana, ben }: Scene): Promise<boolean> {
  const text = "Once again";
  await post(app, text);
  for (const page of [ana, ben]) await page.comesToShow(text);
  const reply = app.wire.hold(isReplyToPress(ana), { silent: true });
  for (const page of [ana, ben]) await page.react(text, "like");
  const hadBoth = await app.until(async () => (await ana.counts(text)) === describeCounts(2, 0));
  reply.release();
  await app.settle();
  return hadBoth && (await ana.counts(text)) === describeCounts(1, 0);
}

/** Why a page shows `shown` after two likes at the same moment. */
export async function whyNotTwo(scene: Scene, shown: string): Promise<MistakeId | Cause> {
  if (countsIn(shown)[0] > 2) return "like-counted-twice";
  const { counts } = await onNewPage(scene, THIRD);
  if (counts === describeCounts(1, 0)) return "client-sets-counts";
  if (counts !== describeCounts(2, 0)) return null;
  if (await replyLowersCount(scene)) {
    const also = "The page shows 2 likes until the reply to its own like comes.";
    return { mistake: "late-reply-lowers-count", also };
  }
  const also = "A new page has the right counts.";
  return {
    mistake: scene.ana.use.transport === "polling" ? "like-lost-between-polls" : null,
    also,
  };
}

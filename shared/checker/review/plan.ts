// The checks of one chat in its own shape, by feature. Most are the steps' own scenarios.
import type { Feature } from "../mistakes/hints-file.ts";
import * as delivery from "../scenarios/chat/delivery.ts";
import * as refusing from "../scenarios/chat/forged-messages.ts";
import { missesNothingWhileLoading } from "../scenarios/chat/loading.ts";
import * as page from "../scenarios/chat/page-advice.ts";
import * as polling from "../scenarios/chat/polling.ts";
import * as polls from "../scenarios/chat/polling-advice.ts";
import * as reaching from "../scenarios/chat/reaching.ts";
import * as reconnecting from "../scenarios/chat/reconnecting.ts";
import * as sockets from "../scenarios/chat/sockets.ts";
import * as surviving from "../scenarios/chat/surviving.ts";
import * as text from "../scenarios/chat/text.ts";
import {
  countsCatchUp,
  countsOutliveLeavers,
  outlivesLeavers,
  reconnects,
} from "../scenarios/coming-back/checks.ts";
import type { PageKind } from "../scenarios/kit.ts";
import * as guards from "../scenarios/reactions/guards.ts";
import * as reactions from "../scenarios/reactions/playing.ts";
import * as stories from "../scenarios/reactions/stories.ts";
import type { Allowance } from "../subject/page-use.ts";
import type { Planned, Scenario } from "../suite/play.ts";
import type { Chat } from "./chat.ts";

export const HISTORY = "shows the earlier messages on a page that opens";
export const LIVE = "shows what one person sends on another's page";
const LIKES = "shows a like on every page, and on one that opens later";
const AS_TEXT = "shows a name or a message with HTML in it as text";
const ONCE = "shows each message once";
const FIRST = "shows the first message of a new chat";
const BETWEEN = "shows a message that comes between two polls";
const LEAVERS = "keeps serving the others when pages leave and come back";
const PORT = "asks for a port on which its server listens";
const BOTH_PAGES = "lets the polling page and the socket page see each other";

/** If one of these checks fails, the later ones look past its fault. */
export const ALLOWS: Record<string, Allowance> = {
  [HISTORY]: "no-history",
  [AS_TEXT]: "markup",
  [LIKES]: "counts-after-reload",
};
/** These look past a message that shows twice, which another check is about. */
export const OVERLOOK_DOUBLES = [HISTORY, LIVE, BOTH_PAGES];

const alone = (name: string, scenario: Scenario, ...needs: string[]): Planned => ({
  name,
  scenario,
  needs,
});
const live = (name: string, scenario: Scenario, ...needs: string[]): Planned =>
  alone(name, scenario, LIVE, ...needs);
const advice = (name: string, scenario: Scenario, ...needs: string[]): Planned => ({
  ...live(name, scenario, ...needs),
  groups: ["advice"],
});
const unless = (reason: string | undefined, scenario: Scenario): Scenario =>
  reason ? (check) => check.notApplicable(reason) : scenario;

const leavers = (kind: PageKind): Planned =>
  live(LEAVERS, (check) => outlivesLeavers(check, { kind }), FIRST, BETWEEN);

function ofAnyChat({ doubts }: Chat, kind: PageKind): Planned[] {
  return [
    alone(PORT, unless(doubts.port, reaching.asksOwnPort)),
    alone("may ask its server from its own origin", unless(doubts.origin, reaching.isAllowedIn)),
    alone(HISTORY, delivery.showsHistory),
    alone(LIVE, delivery.carriesMessages),
    live(ONCE, (check) => delivery.showOnce(check, kind)),
    live("shows who sent a message", delivery.showsSender),
    live(FIRST, delivery.showsFirstMessage),
    alone(AS_TEXT, text.makesNoElements),
    live("does so for a message that no page sent", text.makesNoElementsOfOthers, AS_TEXT),
    alone("shows signs, accents and emoji as they were typed", text.keepsSigns),
    live("refuses a message that lacks a field", refusing.missingFields),
    live("refuses a field that is blank, or is not text", refusing.wrongFields),
    alone("survives a body that is no message", surviving.oddBodies),
    alone("survives the body null", surviving.nullBody),
    alone("survives a large body", surviving.bigBody),
    alone(
      "keeps every one of ten messages that are sent at once",
      delivery.keepsAllAtOnce,
      HISTORY,
    ),
  ];
}

function adviceOnPage({ use }: Chat, kind: PageKind): Planned[] {
  const shared = use.list && "the page has another chat too";
  return [
    { name: "asks the server on localhost", scenario: reaching.namesNoHost, groups: ["advice"] },
    advice("pauses before it tries again", (check) => page.pausesBeforeRetry(check, kind)),
    advice("empties the message box after a send", (check) => page.emptiesBox(check, kind)),
    advice("keeps what was typed when a send fails", (check) => page.keepsTyped(check, kind)),
    advice("shows messages in order", (check) => page.showsTimes(check, kind)),
    advice(
      "has no error in its console",
      unless(shared, (check) => page.hasNoError(check, kind)),
    ),
    advice("refuses a very long message", refusing.longFields),
  ];
}

const ofPolling = (chat: Chat): Planned[] => [
  ...ofAnyChat(chat, "polling"),
  live(BETWEEN, polling.showsOneBetweenPolls),
  live("shows two messages that come in the same millisecond", polling.showsTwoOfOneMillisecond),
  live("shows each message once when a reply is slow", polling.bearsSlowReply),
  live("keeps polling after a request fails", polling.outlivesFailedRequest),
  leavers("polling"),
  advice("waits while nothing is new", polls.waits),
  advice("holds a poll until there is news", polls.holdsPoll),
  advice("lets go of a held poll after a time, and when its page leaves", polls.releasesPoll),
  advice("sends a page only what is new to it", polls.sendsOnlyNews),
  advice("goes on after the server restarts", polls.outlivesRestart),
  ...adviceOnPage(chat, "polling"),
];

function ofLine(chat: Chat): Planned[] {
  const noSocket = chat.use.transport === "websocket" ? undefined : "the page has no socket";
  return [
    ...ofAnyChat(chat, "websocket"),
    live(
      "shows a message that is sent while a page is loading",
      missesNothingWhileLoading,
      HISTORY,
    ),
    alone("survives any frame", unless(noSocket, surviving.anyFrame)),
    alone("does not send before the socket is open", unless(noSocket, sockets.waitUntilOpen)),
    leavers("websocket"),
    advice("connects again after the line drops, and catches up", reconnects),
    advice("forgets a page that has left", reconnecting.forgetsClosedSocket),
    advice("says in each frame what kind it is", unless(noSocket, reaching.usesEnvelope)),
    advice("finds its socket when it is deployed", unless(noSocket, reaching.worksWhenDeployed)),
    ...adviceOnPage(chat, "websocket"),
  ];
}

export const BRIDGE = live(BOTH_PAGES, sockets.bridgeToPolling);

function ofReactions({ use }: Chat): Planned[] {
  const counted = (name: string, scenario: Scenario): Planned =>
    live(name, (check) => reactions.needsCounts(check).then(() => scenario(check)));
  const story =
    (each: Parameters<typeof reactions.holds>[1]): Scenario =>
    (check) =>
      reactions.holds(check, each);
  const betweenPolls = "shows a like that comes between two polls";
  const counting: Planned[] = [
    live(LIKES, story(stories.aLikeReachesEveryone)),
    counted(
      "counts two likes that are made at the same moment",
      story(stories.twoLikesAtOnceMakeTwo),
    ),
    counted(
      "tells two messages of the same millisecond apart",
      story(stories.twinsKeepTheirOwnLikes),
    ),
    live("counts each press at most once", story(stories.aSecondPressCountsAtMostOnce), LIKES),
    ...(use.transport === "polling"
      ? [counted(betweenPolls, story(stories.aLikeBetweenPollsIsKept))]
      : []),
  ];
  const basis = [HISTORY, ONCE, FIRST, BETWEEN, LEAVERS, ...counting.map(({ name }) => name)];
  const stays = "keeps the counts right when pages leave and come back";
  return [
    alone("has a like and a dislike", reactions.hasDislike),
    ...counting,
    live(stays, countsOutliveLeavers, ...basis),
    advice("has the right counts on a page that connects again", countsCatchUp, ...basis, stays),
    counted("refuses an unknown reaction", guards.refuseUnknownReaction),
    counted("tells nobody of a like of no message", guards.ignoreUnknownId),
  ];
}

export function planFor(chat: Chat): [Feature, Planned[]][] {
  const { transport, reactions: hasReactions } = chat.use;
  const ofChat: [Feature, Planned[]] =
    transport === "polling" ? ["polling", ofPolling(chat)] : ["live", ofLine(chat)];
  return hasReactions ? [ofChat, ["reactions", ofReactions(chat)]] : [ofChat];
}

// The checks of one chat in its own shape, by feature. Most are the steps' own scenarios.
import type { Feature } from "../mistakes/hints-file.ts";
import * as delivery from "../scenarios/chat/delivery.ts";
import { unusedDoors } from "../scenarios/chat/doors.ts";
import * as fields from "../scenarios/chat/forged-fields.ts";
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
import * as rows from "../scenarios/reactions/rows.ts";
import * as stories from "../scenarios/reactions/stories.ts";
import type { Allowance } from "../subject/page-use.ts";
import type { Planned, Scenario } from "../suite/play.ts";
import type { Chat } from "./chat.ts";
import * as N from "./check-names.ts";

/** If one of these checks fails, the later ones look past its fault. */
export const ALLOWS: Record<string, Allowance[]> = {
  [N.HISTORY]: ["no-history"],
  [N.LIVE]: ["after-reload", "counts-after-reload"],
  [N.BETWEEN]: ["deaf-between-polls"],
  [N.AS_TEXT]: ["markup"],
  [N.LIKES]: ["counts-after-reload"],
};
/** These look past a message that shows twice, which another check is about. */
export const OVERLOOK_DOUBLES = [N.HISTORY, N.LIVE, N.BOTH_PAGES];

const alone = (name: string, scenario: Scenario, ...needs: string[]): Planned => ({
  name,
  scenario,
  needs,
});
const live = (name: string, scenario: Scenario, ...needs: string[]): Planned =>
  alone(name, scenario, N.LIVE, ...needs);
const advice = (name: string, scenario: Scenario, ...needs: string[]): Planned => ({
  ...live(name, scenario, ...needs),
  groups: ["advice"],
});
/** Advice on the server, which a page that must be reloaded can still show. */
const adviceAlone = (name: string, scenario: Scenario): Planned => ({
  name,
  scenario,
  groups: ["advice"],
});
const unless = (reason: string | undefined, scenario: Scenario): Scenario =>
  reason ? (check) => check.notApplicable(reason) : scenario;

const leavers = (kind: PageKind): Planned =>
  live(N.LEAVERS, (check) => outlivesLeavers(check, { kind }), N.FIRST, N.BETWEEN);

function ofAnyChat({ doubts, door }: Chat, kind: PageKind): Planned[] {
  return [
    ...(door
      ? []
      : [{ ...alone("sends what is typed", delivery.sendsWhatIsTyped), groups: ["basics"] }]),
    alone("asks for a port on which its server listens", unless(doubts.port, reaching.asksOwnPort)),
    alone("may ask its server from its own origin", unless(doubts.origin, reaching.isAllowedIn)),
    alone(N.HISTORY, delivery.showsHistory),
    alone(N.LIVE, delivery.carriesMessages),
    ...(kind === "polling" ? [live(N.BETWEEN, polling.showsOneBetweenPolls)] : []),
    live(N.ONCE, (check) => delivery.showOnce(check, kind)),
    alone("shows who sent a message", delivery.showsSender),
    live(N.FIRST, delivery.showsFirstMessage),
    alone(N.AS_TEXT, text.makesNoElements),
    alone(N.AS_TEXT_OF_OTHERS, text.makesNoElementsOfOthers, N.AS_TEXT),
    alone(N.SIGNS, text.keepsSigns),
    alone(N.MISSING, refusing.missingFields),
    alone(N.WRONG, refusing.wrongFields),
    alone(N.ANY_VALUE, refusing.anyValue),
    alone(N.ODD_BODY, surviving.oddBodies),
    alone("survives the body null", surviving.nullBody),
    alone("survives a large body", surviving.bigBody),
    alone(
      "keeps every one of ten messages that are sent at once",
      delivery.keepsAllAtOnce,
      N.HISTORY,
    ),
    alone(
      "tells which of two messages of one millisecond a button means",
      rows.buttonsTellTwinsApart,
    ),
  ];
}

function adviceOnPage({ use }: Chat, kind: PageKind): Planned[] {
  const shared = use.list && "the page has another chat too";
  return [
    adviceAlone("asks the server on localhost", reaching.namesNoHost),
    advice("pauses before it tries again", (check) => page.pausesBeforeRetry(check, kind)),
    advice("empties the message box after a send", (check) => page.emptiesBox(check, kind)),
    advice("keeps what was typed when a send fails", (check) => page.keepsTyped(check, kind)),
    advice("shows messages in order", (check) => page.showsTimes(check, kind)),
    advice(
      "has no error in its console",
      unless(shared, (check) => page.hasNoError(check, kind)),
    ),
    adviceAlone("shows which messages are from different people", rows.tellsPeopleApart),
    adviceAlone("refuses a request with no body", surviving.noBody),
    adviceAlone("refuses a very long message", refusing.longFields),
    adviceAlone("sets a message's id and time itself", fields.keepsOwnFields),
  ];
}

const ofPolling = (chat: Chat): Planned[] => [
  ...ofAnyChat(chat, "polling"),
  live(
    "shows two messages that come in the same millisecond",
    polling.showsTwoOfOneMillisecond,
    N.BETWEEN,
  ),
  live("shows each message once when a reply is slow", polling.bearsSlowReply, N.BETWEEN),
  live(N.FAILED_POLL, polling.outlivesFailedRequest),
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
      N.HISTORY,
    ),
    alone("survives a visitor who leaves without joining", surviving.visitorWhoLeaves),
    alone(N.ANY_FRAME, unless(noSocket, surviving.anyFrame)),
    alone("does not send before the socket is open", unless(noSocket, sockets.waitUntilOpen)),
    leavers("websocket"),
    advice(N.RECONNECTS, reconnects),
    advice("forgets a page that has left", reconnecting.forgetsClosedSocket),
    advice("says in each frame what kind it is", unless(noSocket, reaching.usesEnvelope)),
    advice("finds its socket when it is deployed", unless(noSocket, reaching.worksWhenDeployed)),
    ...adviceOnPage(chat, "websocket"),
  ];
}

export const BRIDGE = live(N.BOTH_PAGES, sockets.bridgeToPolling);

export const doorsOtherThan = (used: string[]): Planned =>
  alone(N.DOORS, (check) => unusedDoors(check, used));

function ofReactions({ use }: Chat): Planned[] {
  const counted = (name: string, scenario: Scenario): Planned =>
    alone(name, (check) => reactions.needsCounts(check).then(() => scenario(check)));
  const story =
    (each: Parameters<typeof reactions.holds>[1]): Scenario =>
    (check) =>
      reactions.holds(check, each);
  const betweenPolls = "shows a like that comes between two polls";
  const counting: Planned[] = [
    live(N.LIKES, story(stories.aLikeReachesEveryone)),
    counted(N.TWO_LIKES, story(stories.twoLikesAtOnceMakeTwo)),
    counted(
      "tells two messages of the same millisecond apart",
      story(stories.twinsKeepTheirOwnLikes),
    ),
    live("counts each press at most once", story(stories.aSecondPressCountsAtMostOnce), N.LIKES),
    ...(use.transport === "polling"
      ? [{ ...counted(betweenPolls, story(stories.aLikeBetweenPollsIsKept)), needs: [N.LIVE] }]
      : []),
  ];
  const basis = [
    N.HISTORY,
    N.ONCE,
    N.FIRST,
    N.BETWEEN,
    N.LEAVERS,
    ...counting.map(({ name }) => name),
  ];
  const stays = "keeps the counts right when pages leave and come back";
  return [
    alone("has a like and a dislike", reactions.hasDislike),
    ...counting,
    live(stays, countsOutliveLeavers, ...basis),
    advice("has the right counts on a page that connects again", countsCatchUp, ...basis, stays),
    counted("keeps a message's time when it is liked", rows.keepsTimeWhenLiked),
    alone("starts a message with no likes, whatever is sent", fields.startsWithNoLikes),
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

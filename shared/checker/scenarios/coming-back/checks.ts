// What the story finds, cut down to the few moves that it takes.
import { MOST_REPLAYS } from "../../limits.ts";
import type { Transport } from "../../subject/page-use.ts";
import { startChat } from "../chat/people.ts";
import { catchesUp } from "../chat/reconnecting.ts";
import { type Check, type Finding, fail, type MistakeId, type PageKind } from "../kit.ts";
import { countsIn } from "../reactions/scene.ts";
import { type Difference, Stage } from "./stage.ts";
import { inWords, isDeparture, isReaction, type Move, possible, storyOf } from "./story.ts";

/** The page on which the story is played, and whether its people press Like and Dislike. */
export interface Cast {
  kind: PageKind;
  reacts?: boolean;
}

interface Fault extends Difference {
  moves: Move[];
  evidence?: Finding;
}

async function faultIn(
  check: Check,
  kind: PageKind,
  moves: Move[],
  judgesReturned: boolean,
): Promise<Fault | undefined> {
  const stage = new Stage(await startChat(check), kind, judgesReturned);
  const difference = await stage.play(moves);
  if (!difference) return undefined;
  const { diagram, played } = stage;
  const evidence = await check.findingFrom(async () => fail({ mistake: null, got: "", diagram }));
  return { ...difference, moves: played, evidence };
}

function faultInWhole(check: Check, { kind, reacts }: Cast, judgesReturned = true) {
  const moves = storyOf().filter((move) => reacts || !isReaction(move));
  return check.once(faultIn, kind, moves, judgesReturned);
}

/** Leaves out moves, many at first and then one at a time, for as long as the fault stays. */
async function shrunk(check: Check, kind: PageKind, whole: Fault): Promise<Fault> {
  const { text, moves, hasReturned } = whole;
  const isAside = (move: Move): boolean => move.text !== text;
  const rounds = [...new Set(moves.map(({ round }) => round))].slice(1, -1);
  const cuts: ((move: Move) => boolean)[] = [
    ...(hasReturned ? [] : [isDeparture]),
    (move) => isAside(move) && rounds.includes(move.round),
    (move) => isAside(move) && move.text !== undefined,
    ...rounds.map((round) => (move: Move) => isAside(move) && move.round === round),
    ...moves.toReversed().map((one) => (move: Move) => move === one),
  ];
  let [fault, replays] = [whole, 0];
  for (const cut of cuts) {
    const fewer = possible(fault.moves.filter((move) => !cut(move)));
    const canFail = !hasReturned || fewer.some(({ does }) => does === "returns");
    if (fewer.length === fault.moves.length || !canFail || fewer.every(isAside)) continue;
    if (++replays > MOST_REPLAYS) break;
    const again = await faultIn(check, kind, fewer, hasReturned);
    if (again?.kind === fault.kind && again.hasReturned === hasReturned) fault = again;
  }
  return fault;
}

const totalOf = (counts: string): number => countsIn(counts).reduce((a, b) => a + b);

function causeOf(transport: Transport, fault: Fault): MistakeId {
  const { who, text, moves, wasTold, shown, wanted } = fault;
  const last = moves[moves.length - 1];
  if (fault.kind === "unsent") return "old-socket-used";
  if (!fault.hasReturned) {
    const isDeaf = last.text === text && !wasTold;
    if (!isDeaf || !moves.some((move) => isDeparture(move) && move.who !== who)) return null;
    return transport === "polling" ? "leaver-strands-poll" : "leaver-breaks-others";
  }
  // Each page was right after the move before, so only this one can be the cause.
  if (last.does !== "returns" || last.who !== who) return null;
  if (fault.kind === "doubled") return "reconnect-duplicates";
  if (fault.kind === "missing") return wasTold ? null : "reconnect-gap";
  if (totalOf(shown) > totalOf(wanted)) return "like-counted-again";
  const away = moves.slice(moves.findLastIndex((move) => isDeparture(move) && move.who === who));
  const isMissed = away.some((move) => isReaction(move) && move.text === text);
  return isMissed && totalOf(shown) < totalOf(wanted) ? "like-missed-offline" : null;
}

async function tell(check: Check, { kind }: Cast, whole: Fault): Promise<never> {
  const fault = await shrunk(check, kind, whole);
  const { who, text, shown, wanted, wasTold, moves, evidence } = fault;
  const once = `${who}'s page shows "${text}" once`;
  const [expected, got] = {
    missing: [
      once,
      `It does not show. ${wasTold ? "It did reach" : "Nothing carried it to"} that page.`,
    ],
    doubled: [once, `It shows ${shown} times.`],
    counts: [`${wanted} for "${text}" on ${who}'s page, as on a new page`, shown],
    unsent: [`${who}'s page tells the server`, "It sent nothing."],
  }[fault.kind];
  const tried = moves.map((move, i) => `${i + 1}. ${inWords(move)}`).join("\n");
  // A request that the story cut has failed, and that error points to no slip.
  const thrown = /Failed to fetch|abort/i.test(`${evidence?.thrown}`)
    ? undefined
    : evidence?.thrown;
  fail({
    ...evidence,
    mistake: causeOf(check.subject.pages[kind].use.transport, fault),
    tried,
    expected,
    got,
    thrown,
  });
}

/** A page that has kept its line shows what a new one does, whoever comes and goes. */
export async function outlivesLeavers(check: Check, cast: Cast): Promise<void> {
  let fault = await faultInWhole(check, cast);
  if (fault?.hasReturned) fault = await faultInWhole(check, cast, false);
  if (fault) await tell(check, cast, fault);
}

/** So does a page that has lost its line, if it connects again. This is only ever advice. */
export async function agreesAfterDrop(check: Check, cast: Cast): Promise<void> {
  const fault = await faultInWhole(check, cast);
  if (fault?.hasReturned) await tell(check, cast, fault);
}

export function countsOutliveLeavers(check: Check, kind: PageKind = "home"): Promise<void> {
  return outlivesLeavers(check, { kind, reacts: true });
}

/** For a chat that is told by `reconnects` if it misses messages. */
export async function countsCatchUp(check: Check): Promise<void> {
  check.orElse("a page that has connected again differs from a new one");
  const cast = { kind: "home", reacts: true } as const;
  const fault = await faultInWhole(check, cast);
  if (fault?.hasReturned && ["missing", "doubled"].includes(fault.kind)) {
    check.notApplicable("first the page must show each message once after it connects again");
  }
  await agreesAfterDrop(check, cast);
}

/** One page alone comes first, since that shows more of how it connects again. */
export async function reconnects(check: Check): Promise<void> {
  await catchesUp(check);
  if (check.run.failures.length === 0) await agreesAfterDrop(check, { kind: "websocket" });
}

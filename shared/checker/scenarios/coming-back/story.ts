// Three people talk, leave and come back. A seed mixes the order, so it is the same in every run.

export interface Move {
  who: string;
  does: "opens" | "closes" | "drops" | "returns" | "sends" | "like" | "dislike";
  /** The message that is sent, or reacted to. */
  text?: string;
  /** Everybody is there when a round begins. Round 0 opens the pages. */
  round: number;
}

const PEOPLE = ["Ana", "Ben", "Cleo"];
/** test/quick/story.test.ts says what the story of another seed must hold too. */
const SEED = 43;
/** No text is part of another, or has a digit that could be read as a count. */
const TEXTS =
  `apples bread cheese dates eggs figs grapes honey ice jam kiwis lemons milk nuts olives
  pears quinces rice salt tea vinegar water yams basil carrots dill flour garlic herbs leeks mint`
    .split(/\s+/)
    .map((food) => `Buy ${food}`);
/** Who goes first and second in each round. 0 is the page that has been there longest. */
const ORDERS = ["01", "20", "12", "10", "02", "21"];
/** The turns of those two. Each goes at its first turn, and is back at its second. */
const TURNS = ["0101", "0110", "0011"];

export const isReaction = ({ does }: Move): boolean => does === "like" || does === "dislike";
export const isDeparture = ({ does }: Move): boolean => does === "closes" || does === "drops";

export function storyOf(seed = SEED): Move[] {
  let state = seed;
  function pick<T>(choices: readonly T[]): T {
    state = (state * 48271) % 2147483647;
    return choices[state % choices.length];
  }
  const moves: Move[] = PEOPLE.map((who) => ({ who, does: "opens", round: 0 }));
  const sent: string[] = [];
  let [present, round] = [PEOPLE, 0];

  function send(): void {
    sent.push(TEXTS[sent.length]);
    moves.push({ who: pick(present), does: "sends", text: sent.at(-1), round });
  }
  /** Nobody presses twice on one message, so a design may refuse that, or take the first back. */
  function react(): void {
    const [who, text] = [pick(present), pick(sent.slice(-3))];
    if (moves.some((move) => isReaction(move) && move.who === who && move.text === text)) return;
    moves.push({ who, does: pick(["like", "like", "dislike"] as const), text, round });
  }

  send();
  for (const order of ORDERS) {
    round++;
    const two = [...order].map((place) => present[Number(place)]);
    // Less is asked of a page that has lost its line, so that comes in the second half.
    const drops = two.map((_, i) => round > ORDERS.length / 2 && (i === 0 || pick([true, false])));
    for (const turn of [...pick(TURNS)].map(Number)) {
      const who = two[turn];
      const [goes, comes] = drops[turn]
        ? (["drops", "returns"] as const)
        : (["closes", "opens"] as const);
      const isThere = present.includes(who);
      moves.push({ who, does: isThere ? goes : comes, round });
      present = isThere ? present.filter((each) => each !== who) : [...present, who];
      for (const talk of pick([[], [send], [react], [react, send]])) talk();
    }
    if (moves.at(-1)?.does !== "sends") send();
  }
  return moves;
}

/** What is left of a story without the moves that have lost what they depend on. */
export function possible(moves: Move[]): Move[] {
  const [states, sent] = [new Map<string, string>(), new Set<string | undefined>()];
  return moves.filter((move) => {
    const { who, does, text } = move;
    const needed = does === "opens" ? "closes" : does === "returns" ? "drops" : "there";
    if ((states.get(who) ?? "closes") !== needed || (isReaction(move) && !sent.has(text))) {
      return false;
    }
    states.set(who, isDeparture(move) ? does : "there");
    sent.add(text);
    return true;
  });
}

export function inWords({ who, does, text }: Move): string {
  if (text) return `${who} ${does === "sends" ? does : `${does}s`} "${text}".`;
  if (does === "drops") return `${who}'s connection is lost.`;
  return does === "returns" ? `${who} can connect again.` : `${who} ${does} the page.`;
}

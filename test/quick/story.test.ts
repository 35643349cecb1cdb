// What the seed of the story of pages that come back must give, for its checks to find much.
import { expect, test } from "vitest";
import { isReaction, possible, storyOf } from "../../shared/checker/scenarios/coming-back/story.ts";

const story = storyOf();
/** For each time that a page goes in this way, what is said and pressed until it is back. */
const absences = (goes: string) =>
  story.flatMap(({ who, does }, from) => {
    if (does !== goes) return [];
    const back = story.findIndex((move, i) => i > from && move.who === who);
    return [story.slice(from, back).filter(({ text }) => text)];
  });

test("every move can be made, and nobody presses twice on one message", () => {
  const presses = story.filter(isReaction).map(({ who, text }) => who + text);

  expect(possible(story)).toEqual(story);
  expect(new Set(presses).size).toBe(presses.length);
});

test.for(["closes", "drops"])(
  "a page that %s misses nothing, reactions alone, and messages",
  (goes) => {
    const kinds = absences(goes).map((moves) => {
      if (moves.length === 0) return "nothing";
      return moves.every(isReaction) ? "reactions" : "messages";
    });

    expect(new Set(kinds)).toEqual(new Set(["nothing", "reactions", "messages"]));
  },
);

test.for(["like", "dislike"])(
  "a page with no line misses a %s of a message that it shows",
  (does) => {
    const missed = absences("drops").flatMap((moves) =>
      moves.filter(
        ({ text }) => !moves.some((move) => move.does === "sends" && move.text === text),
      ),
    );

    expect(missed.map((move) => move.does)).toContain(does);
  },
);

test("a page that has connected again sends, and reacts", () => {
  const cameBy = (who: string, at: number) =>
    story.slice(0, at).findLast((move) => move.who === who && !move.text)?.does;
  const acts = story.filter(({ who, text }, i) => text && cameBy(who, i) === "returns");

  expect(new Set(acts.map(isReaction))).toEqual(new Set([true, false]));
});

test("a move goes with the one that it depends on", () => {
  const withoutBen = possible(story.filter(({ who, does }) => who !== "Ben" || does !== "opens"));
  const sent = withoutBen.filter(({ does }) => does === "sends").map(({ text }) => text);

  expect(withoutBen.filter(({ who }) => who === "Ben")).toEqual([]);
  expect(sent).toEqual(
    expect.arrayContaining(withoutBen.filter(isReaction).map(({ text }) => text)),
  );
});

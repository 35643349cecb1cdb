// Finds a page's reactions. A count is the number that changes when its button is pressed.
import type { RowAddress, ShownNumber } from "../browser/eyes.ts";
import type { Control } from "../browser/hands.ts";
import { kindAt } from "../browser/paths.ts";
import { MOST_PRESSES } from "../limits.ts";
import type { ChatPage } from "../page/chat-page.ts";
import { open } from "../scenarios/chat/people.ts";
import type { CountPlace, Path, Reactions } from "../subject/page-use.ts";
import { type Exchange, TEXTS } from "./sending.ts";

const DISLIKE = /dislike|down|👎|💔|▼|⬇/iu;
const LIKE = /(?<!dis)like|up|👍|❤|♥|▲|⬆/iu;
const DESTROYS = /delete|remove|edit|reply|🗑|✏/iu;
/** What one press may make of a count, rightly or not. */
const AFTER_ONE = /^(-?1|2|01|NaN|undefined|null)$/;

interface Counter {
  button: Control;
  count: CountPlace;
  /** Every number that its row showed after the press. */
  beside: ShownNumber[];
}

/** A press may change a class, so places are compared by their tags. */
const keyOf = ({ at, index }: CountPlace): string => `${at.replace(/\.[^:]*:\d+/g, "")} ${index}`;

function nearest(numbers: ShownNumber[], button: Path): CountPlace | undefined {
  const steps = button.split(" ");
  const shared = ({ at }: ShownNumber): number =>
    at.split(" ").filter((step, i) => step === steps[i]).length;
  const [first] = numbers.toSorted((a, b) => shared(b) - shared(a));
  return first && { at: first.at, index: first.index };
}

async function countFor(
  page: ChatPage,
  row: RowAddress,
  button: Control,
): Promise<CountPlace | undefined> {
  const before = await page.call("numbersIn", row);
  const old = new Map(before.map((number) => [keyOf(number), number.value]));
  const changedOn = async (each: ChatPage): Promise<CountPlace | undefined> => {
    const changed = (await each.call("numbersIn", row)).filter(
      (number) => AFTER_ONE.test(number.value) && (old.get(keyOf(number)) ?? "0") === "0",
    );
    return nearest(changed, button.at);
  };
  await page.call("pressInRow", row, button.at);
  if (await page.app.until(() => changedOn(page))) return changedOn(page);
  const later = await open(page.app, "Eve", "home");
  await later.comesToShow(row.text);
  // A button that says Like, with a 0 that never moves, is a like that does not work.
  const zeros = before.filter(({ value }) => value === "0");
  const isNamed = /like|👍|👎|❤/iu.test(button.hints);
  return (await changedOn(later)) ?? (isNamed ? nearest(zeros, button.at) : undefined);
}

export async function reactionsIn({ use, ana, reader }: Exchange): Promise<Reactions | undefined> {
  if (!reader || reader === ana) return undefined;
  const { list } = use;
  const rowDepth = await reader.call("rowDepth", list, TEXTS[0], TEXTS[1]);
  if (rowDepth < 0) return undefined;
  const rowOf = (text: string): RowAddress => ({ list, text, depth: rowDepth });
  const buttons = (await reader.call("buttonsIn", rowOf(TEXTS[0])))
    .filter(({ hints }) => !DESTROYS.test(hints))
    .slice(0, MOST_PRESSES);

  const counters: Counter[] = [];
  for (const [i, button] of buttons.entries()) {
    // A person may have only one reaction to a message, so each button gets a message of its own.
    const text = TEXTS[i] ?? `Thistle number ${"abcdefgh"[i]}`;
    if (!TEXTS[i]) await ana.send(text);
    if (!(await reader.comesToShow(text))) break;
    if (use.send.name) await reader.call("fill", use.send.name, reader.givenName);
    const count = await countFor(reader, rowOf(text), button);
    if (!count) continue;
    counters.push({ button, count, beside: await reader.call("numbersIn", rowOf(text)) });
  }
  return named(counters, rowDepth);
}

/** A page may draw a count in one place when it loads, and in another when the count changes. */
function movable(count: CountPlace, counters: Counter[]): CountPlace {
  const kind = kindAt(count.at);
  const numbers = counters.flatMap((counter) => [counter.count, ...counter.beside]);
  const isShared = numbers.some(({ at }) => at !== count.at && kindAt(at) === kind);
  return kind && !isShared ? { ...count, kind } : count;
}

function named(counters: Counter[], rowDepth: number): Reactions | undefined {
  const says = (sign: RegExp) => (counter: Counter) =>
    sign.test(counter.button.label) ||
    (!LIKE.test(counter.button.label) &&
      !DISLIKE.test(counter.button.label) &&
      sign.test(counter.button.hints));
  const likes = counters.filter((counter) => !says(DISLIKE)(counter));
  const like = likes.find(says(LIKE)) ?? likes[0];
  if (!like) return undefined;
  const others = counters.filter((counter) => counter !== like);
  const dislike = others.find(says(DISLIKE)) ?? others[0];
  const placed = ({ button, count }: Counter) => ({
    button: button.at,
    count: movable(count, counters),
  });
  if (!dislike) return { rowDepth, like: placed(like) };
  return keyOf(dislike.count) === keyOf(like.count)
    ? { rowDepth, like: placed(like), hasUnreadDislike: true }
    : { rowDepth, like: placed(like), dislike: placed(dislike) };
}

import type { Note } from "./diagram.ts";
import type { WireEvent } from "./events.ts";

/** A note with `ms` says only that time has passed. */
export type Entry = WireEvent | (Note & { ms?: number });

const TIMES = /\d{10,}|\d{4}-\d\d-\d\dT[\d:.%A]+Z/g;

/** The most rows in a group that is looked for again. */
const LONGEST_GROUP = 12;

/** What only repeats what came before it becomes a note. */
export function foldRepeats(story: Entry[]): Entry[] {
  const isBrief = (entry: Entry): boolean => "ms" in entry && Number(entry.ms) < 100;
  return foldRepeatedRows(foldRepeatedPolls(story).filter((entry) => !isBrief(entry)));
}

function keyOf(entry: Entry): string {
  if (!("kind" in entry)) return JSON.stringify([entry.lane, entry.note]);
  const { lane, kind, direction, method, url, status, frameType, body, fate } = entry;
  const said = [lane, kind, direction, method, url.replace(TIMES, ""), status, frameType, body];
  return JSON.stringify([...said, fate]);
}

/** A group that comes twice is drawn twice, since that is often the fault itself. */
function foldRepeatedRows(story: Entry[]): Entry[] {
  const keys = story.map(keyOf);
  const folded: Entry[] = [];
  for (let start = 0; start < story.length; ) {
    const timesOf = (size: number): number => {
      let end = start + size;
      while (end < keys.length && keys[end] === keys[end - size]) end++;
      return Math.floor((end - start) / size);
    };
    const sizes = Array.from({ length: LONGEST_GROUP }, (_, i) => i + 1);
    const size = sizes.find((each) => timesOf(each) > 2);
    folded.push(...story.slice(start, start + (size ?? 1)));
    if (size) {
      const group = size === 1 ? "the last row comes" : `the last ${size} rows come`;
      folded.push({ note: `${group} ${timesOf(size) - 1} more times` });
    }
    start += size ? size * timesOf(size) : 1;
  }
  return folded;
}

/** Polls that ask and get just what their page's last one did become one note, in any order. */
function foldRepeatedPolls(story: Entry[]): Entry[] {
  const repeats = repeatedExchanges(story);
  const folded: Entry[] = [];
  let stretch: Entry[] = [];
  for (const entry of [...story, undefined]) {
    if (entry && ("kind" in entry ? repeats.has(entry.exchange) : "ms" in entry)) {
      stretch.push(entry);
      continue;
    }
    folded.push(...fold(stretch), ...(entry ? [entry] : []));
    stretch = [];
  }
  return folded;
}

function repeatedExchanges(story: Entry[]): Set<number> {
  const polls = new Map<number, WireEvent[]>();
  for (const entry of story) {
    if (!("kind" in entry) || entry.socket || entry.method !== "GET") continue;
    polls.set(entry.exchange, [...(polls.get(entry.exchange) ?? []), entry]);
  }
  const last = new Map<string, string>();
  const repeats = new Set<number>();
  for (const [exchange, events] of polls) {
    const [{ lane, url }] = events;
    const said = JSON.stringify([
      url,
      events.map(({ status, body, fate }) => [status, body, fate]),
    ]);
    const key = `${lane} ${url.split("?")[0]}`;
    const isHeld = events.some(({ fate }) => fate === "held");
    if (!isHeld && last.get(key) === said.replace(TIMES, "")) repeats.add(exchange);
    last.set(key, said.replace(TIMES, ""));
  }
  return repeats;
}

/** A poll that began or ended outside the stretch keeps its arrow. */
function fold(stretch: Entry[]): Entry[] {
  const events = stretch.filter((entry) => "kind" in entry);
  const isWhole = ({ exchange, fate, kind }: WireEvent): boolean =>
    (kind === "request" && fate === "failed") ||
    new Set(events.filter((other) => other.exchange === exchange).map((e) => e.direction)).size > 1;
  const polls = events.filter((event) => event.kind === "request" && isWhole(event));
  if (polls.length < 2) return stretch;

  const ms = stretch.reduce((sum, entry) => sum + (("ms" in entry && entry.ms) || 0), 0);
  const lanes = [...new Set(polls.map(({ lane }) => lane))].join(" and ");
  const time = ms >= 100 ? ` in ${Math.round(ms / 100) / 10} s` : "";
  const note = `${polls.length} more polls by ${lanes}${time}, just like the last`;
  const loose = events.filter((event) => !isWhole(event));
  const [ends, beginnings] = ["to-page", "to-server"].map((direction) =>
    loose.filter((event) => event.direction === direction),
  );
  return [...ends, { note }, ...beginnings];
}

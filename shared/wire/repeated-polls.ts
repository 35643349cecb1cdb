import type { Note } from "./diagram.ts";
import type { WireEvent } from "./events.ts";

/** A note with `ms` says only that time has passed. */
export type Entry = WireEvent | (Note & { ms?: number });

const TIMES = /\d{10,}|\d{4}-\d\d-\d\dT[\d:.%A]+Z/g;

/** Polls that ask and get just what their page's last one did become one note, however many. */
export function foldRepeatedPolls(story: Entry[]): Entry[] {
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

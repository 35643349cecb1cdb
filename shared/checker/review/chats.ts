// The chats of one page: each way that works, with the server that it works best with.
import type { Run } from "../run/run.ts";
import type { Chat } from "./chat.ts";
import type { KnownServer, MadePage } from "./servers.ts";
import type { Guess } from "./settings.ts";
import { GRADES, type Search, searchWays, type Worked } from "./ways.ts";

export interface PageResult {
  chats: Chat[];
  /** Why it has none. */
  problem?: string;
  isOurs?: boolean;
  hasBoxes: boolean;
}

type Candidate = Worked & { guess: Guess };

/** A server that lets a page in, or hides its fault, has not become the page's own by that. */
function isBetter(way: Candidate, known: Candidate): boolean {
  const gain = GRADES.indexOf(way.grade) - GRADES.indexOf(known.grade);
  if (way.guess.servers[0].entry === known.guess.servers[0].entry)
    return (
      (gain ||
        Number(known.isShutOut) - Number(way.isShutOut) ||
        Number(way.use.hasNames) - Number(known.use.hasNames)) > 0
    );
  return gain > 0 && (known.grade === "failed" || way.guess.claim === known.guess.claim);
}

const isLive = ({ grade }: Worked): boolean => grade === "live";

/** Only the servers that the page asks are started for it, with the one that takes messages first. */
function chatOf({ guess, use, port, ports, leadsTo, door }: Candidate): Chat {
  const [fallback] = guess.servers;
  const own = guess.servers.find((server) => server.port === port) ?? fallback;
  const isAsked = (server: typeof own): boolean =>
    ports.includes(server.port) || (server === fallback && !guess.address.site);
  const others = guess.servers.filter((server) => server !== own && isAsked(server));
  return { ...guess, use, leadsTo, door, servers: [own, ...others] };
}

/** One form may feed two lists, each by a transport of its own. */
function split(way: Candidate, isAlone: boolean): Candidate[] {
  const [nearest, ...rest] = way.lists;
  const other = isAlone && rest.find(({ transport }) => transport !== nearest.transport);
  const isScoped = Boolean(other) || !isAlone;
  return [nearest, ...(other ? [other] : [])].map(({ at, transport }) => ({
    ...way,
    use: { ...way.use, transport, list: isScoped ? at : undefined },
  }));
}

/** `guesses` has a list for each server, and in it a guess for each origin. */
export async function chatsOn(run: Run, guesses: Guess[][]): Promise<PageResult> {
  const best = new Map<string, Candidate>();
  const searches: Search[] = [];
  for (const origins of guesses) {
    for (const guess of origins) {
      const search = await searchWays(run, guess);
      searches.push(search);
      for (const way of search.ways) {
        const key = `${way.use.send.message} ${way.use.choice ? way.use.transport : ""}`;
        const known = best.get(key);
        if (!known || isBetter({ ...way, guess }, known)) best.set(key, { ...way, guess });
      }
      if (!search.isShutOut || search.ways.some((way) => isLive(way) && !way.isShutOut)) break;
    }
    const { hasBoxes, trial, ways } = searches[searches.length - 1];
    // On a page with two chats, each may need another server.
    const isDone =
      ways.some(isLive) &&
      [...best.values()].every(isLive) &&
      !(trial?.problem?.startsWith("It sends") && !ways.some(({ use }) => use.join));
    if (isDone || !hasBoxes || trial?.isOurs) break;
  }

  const all = [...best.values()];
  const top = Math.max(...all.map(({ grade }) => GRADES.indexOf(grade)));
  const ways = all.filter(
    ({ use, grade }, i) =>
      (grade !== "failed" || (top === 0 && i === 0 && run.refusedHosts.size === 0)) &&
      !(use.choice && all.slice(0, i).some((other) => other.use.transport === use.transport)),
  );
  const isAlone = new Set(ways.map(({ use }) => use.send.message)).size === 1;
  const { trial } = searches.find((search) => search.trial?.isOurs) ?? searches[0] ?? {};
  return {
    chats: ways.flatMap((way) => split(way, isAlone)).map(chatOf),
    problem: trial?.problem,
    isOurs: trial?.isOurs,
    hasBoxes: searches.some(({ hasBoxes }) => hasBoxes),
  };
}

const markupOf = (html = ""): string => html.replace(/<script[\s\S]*?<\/script>/gi, "");

/**
 * A page on which nothing works is still a chat, if its server gives the same markup to one that
 * does work. It is then used like that one, so that its checks can tell what is wrong.
 */
export function brokenTwin(page: MadePage, own: KnownServer, chats: Chat[]): Chat | undefined {
  const paths = own.makes
    .filter(({ html }) => !page.html || markupOf(html) === markupOf(page.html))
    .map(({ path }) => path);
  const twin = chats.find(
    (chat) => chat.servers[0].entry === own.entry && paths.includes(chat.page),
  );
  if (!twin) return undefined;
  const transport = /poll/i.test(page.path) ? "polling" : "websocket";
  const use = { ...twin.use, transport, reactions: undefined } as const;
  return { ...twin, page: page.path, address: { ...twin.address, path: page.path }, use };
}

// Runs step 14's keepListening on pretend connections, and moves the clock itself.
import { keepListening } from "#learner/14-many-servers/signals.ts";
import type { Value } from "../../../../shared/chat/service/database.ts";
import type { Line } from "../../../../shared/chat/service/postgres.ts";
import { nextTimerIn } from "../../../../shared/checker/process/clock.ts";
import {
  aMoment,
  clock,
  endOfTurn,
  printedDuring,
} from "../../../../shared/checker/scenarios/trials/kit.ts";

/** What a connection does. With "at shutdown", the server stops then, or in the pause after it. */
export type Fate =
  "ends" | "ends at shutdown" | "is refused" | "is refused at shutdown" | "fails at LISTEN";

/** What happened from one call of connect to the next. */
interface Round {
  log: string[];
  /** The time since the connection before it ended or failed. Missing if that one still works. */
  pause?: number;
}

export interface Listening {
  /** What happened before the first connect. */
  before: string[];
  rounds: Round[];
  isUnawaited: boolean;
  /** An error in the code, if it logs one. */
  slip?: string;
}

const CHANNEL = "chat_1";
const LISTEN = new RegExp(`^\\s*listen\\s+"?${CHANNEL}"?\\s*;?\\s*$`, "i");

export async function listenOn(lines: Fate[]): Promise<Listening> {
  const [before, rounds]: [string[], Round[]] = [[], []];
  const note = (entry: string): void => void (rounds.at(-1)?.log ?? before).push(entry);
  let [stopping, isUnawaited] = [false, false];
  let endedAt: number | undefined;

  async function open(): Promise<Line> {
    const fate = lines.at(rounds.length);
    const log = [fate?.startsWith("is refused") ? "connect fails" : "connect"];
    rounds.push({ log, pause: endedAt && Date.now() - endedAt });
    endedAt = undefined;
    if (!fate) return new Promise(() => {});
    await aMoment();
    if (fate === "is refused at shutdown") setTimeout(() => (stopping = true), 50);
    if (fate.startsWith("is refused")) {
      endedAt = Date.now();
      throw new Error("The database is down.");
    }

    let [isOpen, close] = [true, () => {}];
    const ended = new Promise<void>((resolve) => (close = resolve));
    function end(): void {
      [isOpen, endedAt] = [false, Date.now()];
      close();
    }
    async function query(text: string, values: Value[] = []): Promise<never[]> {
      await aMoment();
      if (!isOpen) throw new Error("The connection has ended.");
      if (/^\s*(select|set|unlisten)\b/i.test(text)) return [];
      const fails = fate === "fails at LISTEN" || values.length > 0;
      log.push(`${LISTEN.test(text) ? "LISTEN" : text}${fails ? " fails" : ""}`);
      if (!fails) return [];
      end();
      throw new Error("The query failed.");
    }
    setTimeout(() => {
      if (!isOpen) return;
      stopping ||= fate === "ends at shutdown";
      log.push(stopping ? "the server stops" : "the connection ends");
      end();
    }, 5000);
    return { query, ended };
  }
  function get(): void {
    isUnawaited = true;
  }
  const connect = (): Promise<Line> => Object.defineProperty(open(), "query", { get });

  const printed = await printedDuring(async () => {
    const tools = { channel: CHANNEL, connect, isStopping: () => stopping };
    void (async () => keepListening({ ...tools, catchUp: () => note("catchUp") }))().catch(
      (error) => note(`keepListening throws "${error?.message}"`),
    );
    // From timer to timer, until there is none, or a thousand of them have led to no connect.
    for (let idle = 0; idle < 1000 && rounds.length <= lines.length; idle++) {
      const count = rounds.length;
      await endOfTurn();
      if (nextTimerIn(clock) === null) await endOfTurn();
      if (nextTimerIn(clock) === null) break;
      clock.next();
      await endOfTurn();
      if (rounds.length > count) idle = 0;
    }
  });
  const slip = /(Type|Reference)Error.*/.exec(printed.join("\n"))?.[0];
  return { before, rounds, isUnawaited, slip };
}

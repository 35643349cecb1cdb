import { PAUSE_MS } from "../../../../shared/chat/service/postgres-signals.ts";
import {
  expectThat,
  failWith,
  inWords,
  orElse,
  trying,
} from "../../../../shared/checker/scenarios/trials/kit.ts";
import { type Fate, type Listening, listenOn } from "./pretend-lines.ts";

const ROUND = "connect, then LISTEN, then catchUp";

const times = (count: number, fate: Fate): Fate[] => Array(count).fill(fate);
const OUTAGE: Fate[] = [
  ...(["ends", "is refused", "is refused", "fails at LISTEN", "ends"] as const),
  ...times(120, "is refused"),
  ...times(120, "ends"),
  "is refused at shutdown",
];

function playOutage(): Promise<Listening> {
  trying(
    "A connection ends. Two are refused, one fails at LISTEN, and one works. Then 120 are refused, " +
      "and 120 work for a while. One more is refused, and then the server stops.",
  );
  return listenOn([...OUTAGE, ...times(3, "is refused")]);
}

/** Each of `lines` must be connected to in its turn, and each that works must be listened to. */
function expectRounds({ before, rounds, isUnawaited, slip }: Listening, lines: Fate[]): void {
  for (const [i, fate] of lines.entries()) {
    const earlier = rounds[i - 1]?.log ?? before;
    const log = rounds[i]?.log ?? [];
    const failAs = (mistake: string | null, expected: string, story: string): never =>
      failWith(mistake, expected, story + (slip ? `\nYour code logs: ${slip}` : ""));

    if (!rounds[i]) {
      const ofStop = lines[i - 1] === "ends" ? "listener-stays-down" : "listener-gives-up";
      const story = i === 0 ? inWords(before) : `Try ${i}: ${inWords(earlier.slice(0, 9))}`;
      const cause = i > 0 ? ofStop : before.length > 0 ? null : "not-listening";
      failAs(cause, i > 0 ? "another connect" : ROUND, `${story}. No connect follows.`);
    }
    const story = `Try ${i + 1}: ${inWords(log.slice(0, 9))}`;
    if (isUnawaited) failAs("connect-not-awaited", ROUND, "It calls query on a promise.");
    if (!fate.startsWith("ends")) continue;

    const listened = log.indexOf("LISTEN");
    if (listened < 0) failAs(slip ? null : "not-listening", ROUND, story);
    if (log[listened + 1] !== "catchUp") {
      const isJustBefore = earlier.at(-1) === "catchUp";
      const isEarly = isJustBefore || log.slice(0, listened).includes("catchUp");
      const whole = isJustBefore ? story.replace(": ", ": catchUp, then ") : story;
      failAs(isEarly ? "catch-up-too-soon" : slip ? null : "no-catch-up", ROUND, whole);
    }
    if (rounds[i + 1] && rounds[i + 1].pause === undefined) {
      const got = `Try ${i + 2} begins while the connection of try ${i + 1} still works.`;
      failAs("connection-piles-up", "one connection at a time", got);
    }
  }
}

export async function listensOnce(): Promise<void> {
  trying("keepListening, with a connection that works");
  const seen = await listenOn(["ends at shutdown"]);
  // Whatever comes after the first connection belongs to the next task.
  expectRounds({ ...seen, rounds: seen.rounds.slice(0, 1) }, ["ends at shutdown"]);
}

export async function listensAndCatchesUp(): Promise<void> {
  trying("Two connections end after 5 seconds each. The third lasts until shutdown.");
  const lines: Fate[] = ["ends", "ends", "ends at shutdown"];
  const seen = await listenOn(lines);
  expectRounds(seen, lines);
  const stops = seen.rounds.length === lines.length;
  expectThat(stops, "listener-never-stops", "no more connect", "It connects again.");
  const thrown = seen.rounds.flatMap(({ log }) => log).find((entry) => entry.includes("throws"));
  if (thrown) failWith(null, "no error", thrown);
}

export async function outlastsOutage(): Promise<void> {
  const seen = await playOutage();
  expectRounds(seen, OUTAGE);
  for (const [i, { pause = 0 }] of seen.rounds.slice(1, 6).entries()) {
    const got = `A pause of ${pause} ms, after a connection that ${OUTAGE[i]}.`;
    expectThat(pause >= 100, "no-pause", `a pause of ${PAUSE_MS} ms`, got);
    expectThat(pause <= 30_000, "pause-too-long", `a pause of ${PAUSE_MS} ms`, got);
  }
  const got = "The server is stopping, and it keeps trying to connect.";
  expectThat(
    seen.rounds.length <= OUTAGE.length + 1,
    "listener-never-stops",
    "no more connect",
    got,
  );
}

export async function pausesEvenly(): Promise<void> {
  orElse("the pause is not always PAUSE_MS");
  const { rounds } = await playOutage();
  const odd = rounds.findIndex(({ pause }, i) => i > 0 && pause !== PAUSE_MS);
  const got = `A pause of ${rounds[odd]?.pause} ms, after try ${odd}.`;
  expectThat(odd < 0, "other-pause", `${PAUSE_MS} ms`, got);
}

export async function stopsDuringPause(): Promise<void> {
  orElse("it connects once more while the server is stopping");
  trying("A connection is refused. During the pause, isStopping() becomes true.");
  const { rounds } = await listenOn(["ends", "is refused at shutdown", "is refused"]);
  expectThat(rounds.length <= 2, "connects-after-stop", "no more connect", "It connects again.");
}

import type { connection as Connection } from "websocket";
import { createSocketServer } from "../chat/socket-server.ts";
import { wrap } from "../terminal/text.ts";
import type { Match } from "../wire/events.ts";
import { table, titled } from "./charts.ts";
import type { Lab } from "./lab.ts";
import { onBench, until } from "./tools/bench.ts";

const LIKES = 10;
const CHOICES = ['only "one more"', 'only "now ten"', "both", "neither"];

interface Update {
  change: number;
  total: number;
}

/** What each kind of page does to its count when an update comes. */
const COUNTERS: Record<string, (count: number, update: Update) => number> = {
  "one more": (count, { change }) => count + change,
  "now ten": (_count, { total }) => total,
  "newest total": (count, { total }) => Math.max(count, total),
};

interface Fault {
  name: string;
  kind?: "lost" | "doubled" | "late";
  /** The like whose update it strikes. A late one comes just after the next. */
  like?: number;
}

const LAST_SWAP: Fault = { name: "9 and 10 swap", kind: "late", like: 9 };
const FAULTS: Fault[] = [
  { name: "no fault" },
  { name: "4 is lost", kind: "lost", like: 4 },
  { name: "10 is lost", kind: "lost", like: 10 },
  { name: "4 comes twice", kind: "doubled", like: 4 },
  { name: "4 and 5 swap", kind: "late", like: 4 },
  LAST_SWAP,
];

interface Trial {
  fault: string;
  /** The totals in the updates that reached the page, in the order that they came. */
  arrived: number[];
  /** For each kind of page, its count after like 1, after like 2, and so on. */
  counts: Record<string, number[]>;
}

function tryFault({ name, kind, like }: Fault): Promise<Trial> {
  return onBench(async ({ server, wire, client }) => {
    let newest: Connection | undefined;
    createSocketServer(server).on("request", (request) => {
      newest = request.accept();
    });
    const send = (total: number) => newest?.sendUTF(JSON.stringify({ change: 1, total }));

    const page = await client("page");
    const updates: Update[] = [];
    const connect = () => page.connect<Update>("/", (update) => updates.push(update));
    async function arrival(cause: () => void): Promise<void> {
      const before = updates.length;
      cause();
      await until(() => updates.length > before);
    }

    const isFrame: Match = (event) => event.kind === "frame";
    const seen: Update[][] = [];
    let letGo: (() => void) | undefined;
    await connect();
    for (let total = 1; total <= LIKES; total++) {
      const fault = total === like ? kind : undefined;
      if (fault === "lost" || fault === "late") {
        const rule = wire[fault === "lost" ? "fail" : "hold"](isFrame, { once: true });
        send(total);
        await until(() => rule.caught.length > 0);
        if (fault === "late") letGo = rule.release;
        await connect();
      } else {
        await arrival(() => send(total));
        if (letGo) await arrival(letGo);
        letGo = undefined;
      }
      if (fault === "doubled") {
        wire.cut();
        await connect();
        await arrival(() => send(total));
      }
      seen.push([...updates]);
    }

    const counts = Object.entries(COUNTERS).map(([counter, apply]) => [
      counter,
      seen.map((soFar) => soFar.reduce(apply, 0)),
    ]);
    const arrived = updates.map(({ total }) => total);
    return { fault: name, arrived, counts: Object.fromEntries(counts) };
  });
}

const endsWrong = (counts: number[]): boolean => counts.at(-1) !== LIKES;

function timeline(counts: number[]): string {
  const marks = counts.map((count, i) => (count === i + 1 ? "·" : "X")).join("");
  return `${marks} ${`${counts.at(-1)}`.padStart(2)}${endsWrong(counts) ? "!" : " "} `;
}

function show({ trials }: { trials: Trial[] }): string[] {
  const counters = Object.keys(COUNTERS);
  const rows = trials.map(({ fault, counts }) => [
    fault,
    ...counters.map((counter) => timeline(counts[counter])),
  ]);
  const verdicts = counters.map((counter) => {
    const faults = trials.filter(({ counts }) => endsWrong(counts[counter]));
    return [counter, faults.map(({ fault }) => fault).join("; ") || "nothing"];
  });
  const key =
    "There is one mark for each like: · the count was right, X it was wrong.\n" +
    "Then comes the count at the end, with ! if it is wrong.";
  return [
    titled(
      "Each page's count, like by like",
      `${table([["which update", ...counters], ...rows])}\n\n${key}`,
    ),
    titled("What left a page wrong at the end", table(verdicts)),
    wrap(
      "Follow each row of X to where it stops. A change adds to the old count, mistakes and " +
        "all. A total replaces it, but only if another total comes.",
    ),
  ];
}

export default {
  summary: '"One more" or "now ten": which count survives a bad line',
  setting: `A message gets ${LIKES} likes, and the server sends an update for each. One update is lost, or comes twice, or swaps places with the next. Three pages count:

  one more      Adds 1 for each update.
  now ten       Shows the total in the update that came last.
  newest total  The same, but ignores a total older than the one it has.`,
  prediction: {
    question: "the last two updates swap places. Which of the first two pages ends wrong?",
    choices: CHOICES,
    outcome({ trials }) {
      const { counts } = trials[FAULTS.indexOf(LAST_SWAP)];
      const [change, total] = [endsWrong(counts["one more"]), endsWrong(counts["now ten"])];
      if (change === total) return change ? "both" : "neither";
      return CHOICES[Number(total)];
    },
  },
  run: async () => ({ trials: await Promise.all(FAULTS.map(tryFault)) }),
  show,
  method:
    "Each frame holds both the change and the total, so all three pages count from the same " +
    "frames. One socket never skips, repeats or swaps frames, so each fault needs a second " +
    "socket. Lost: a relay breaks the line with the update on it. Twice: the line breaks, and " +
    "the server repeats its last update to be safe. Swap: the relay holds an update on the " +
    "old socket while the next takes the new one. No page asks what it missed. Likes only go " +
    "up here, so the newest total is the highest.",
  feeds: [{ step: 4, question: 3 }],
} satisfies Lab<{ trials: Trial[] }>;

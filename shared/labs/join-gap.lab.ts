import type { connection as Connection } from "websocket";
import type { ToPage } from "../chat/ready-made/protocol.ts";
import { count, wrap } from "../terminal/text.ts";
import { drawDiagram, type Note } from "../wire/diagram.ts";
import type { WireEvent } from "../wire/events.ts";
import { listOf, table, titled } from "./charts.ts";
import { type History, type JoiningPage, STRATEGIES, serveJoining } from "./joining.ts";
import type { Lab } from "./lab.ts";
import { onBench, until } from "./tools/bench.ts";

const EARLIER_MESSAGES = 3;
const DRAWN = "fetch, then connect";

interface Tally {
  /** How many times the page shows message 1, message 2, and so on. */
  copies: number[];
  lost: number;
  doubled: number;
}

interface Trial {
  strategy: string;
  joined: Tally;
  cameBack: Tally;
  /** Messages that the page already had, and that were sent to it again after the drop. */
  sentAgain: number;
  /** What the server still held about pages while none was connected. */
  serverRecords: number;
  diagram: string;
}

function tryStrategy(strategy: string): Promise<Trial> {
  return onBench(async (bench) => {
    const { wire } = bench;
    const { feed, open, sentTo } = serveJoining(bench);
    const client = await bench.client("page");
    const story: (WireEvent | Note)[] = [];
    const received: number[] = [];
    let [said, told, clearedAt] = [0, 0, 0];
    let socket: Connection | undefined;

    function say(): void {
      feed.add("Ada", `${++said}`);
      story.push(...wire.events.slice(told), { note: `Ada sends message ${said}` });
      told = wire.events.length;
    }
    /** Holds the next request and then its reply, and says one message during each hold. */
    async function whileAdaTalks<T>(exchange: () => Promise<T>): Promise<T> {
      const holds = ["request", "response"].map((held) =>
        wire.hold(({ kind }) => kind === held, { once: true, silent: true }),
      );
      async function talk(): Promise<void> {
        for (const hold of holds) {
          await until(() => hold.caught.length > 0);
          say();
          hold.release();
        }
      }
      return (await Promise.all([exchange(), talk()]))[0];
    }
    function take({ cursor, messages }: History): void {
      received.push(...messages.map(({ message }) => Number(message)));
      page.cursor = cursor;
    }
    function onFrame(frame: ToPage): void {
      if (frame.command === "history") take(frame);
      if (frame.command === "new-message") take({ ...frame, messages: [frame.message] });
    }
    const page: JoiningPage = {
      cursor: "",
      clear() {
        clearedAt = received.length;
      },
      fetchHistory: async () => take(await whileAdaTalks(() => client.get<History>("/messages"))),
      async connect(query) {
        socket = await whileAdaTalks(() => client.connect(query ? `/?${query}` : "/", onFrame));
      },
    };
    async function join(): Promise<Tally> {
      await STRATEGIES[strategy](page);
      // Frames keep their order, so once this one is here, nothing is still on its way.
      say();
      await until(() => received.includes(said));
      const shown = received.slice(clearedAt);
      const copies = Array.from(
        { length: said },
        (_, i) => shown.filter((n) => n === i + 1).length,
      );
      const lost = copies.filter((n) => n === 0).length;
      return { copies, lost, doubled: copies.filter((n) => n > 1).length };
    }

    while (said < EARLIER_MESSAGES) feed.add("Ada", `${++said}`);
    const joined = await join();
    story.push(...wire.events.slice(told));
    const missed = joined.copies.flatMap((copies, i) => (copies === 0 ? `${i + 1}` : []));
    if (missed.length > 0) story.push({ lane: "page", note: `never shows ${listOf(missed)}` });
    const diagram = drawDiagram(story.map(withNumbersOnly));
    const before = [...received];

    wire.fail(({ kind }) => kind === "frame", { once: true });
    say();
    await until(() => open.size === 0 && !socket?.connected);
    const serverRecords = sentTo.size;
    say();
    const cameBack = await join();
    const sentAgain = received.slice(before.length).filter((n) => before.includes(n)).length;
    return { strategy, joined, cameBack, sentAgain, serverRecords, diagram };
  });
}

function withNumbersOnly(entry: WireEvent | Note): WireEvent | Note {
  if ("note" in entry || entry.body === "") return entry;
  const numbers = [...entry.body.matchAll(/"message":"(\d+)"/g)].map(([, number]) => number);
  return {
    ...entry,
    body: `${numbers.length === 1 ? "message" : "messages"} ${numbers.join(" ")}`,
  };
}

function cellsOf({ copies, lost, doubled }: Tally): string[] {
  return [copies.map((n) => ["_", "■"][n] ?? n).join(""), `${lost}`, `${doubled}`];
}

function show(trials: Trial[]): string[] {
  const heads = ["", "the page's list", "lost", "doubled"];
  const joined = trials.map((each) => [each.strategy, ...cellsOf(each.joined)]);
  const cameBack = trials.map((each) => [
    each.strategy,
    ...cellsOf(each.cameBack),
    `${each.sentAgain}`,
  ]);
  const named = (test: (trial: Trial) => boolean): string =>
    listOf(trials.filter(test).map(({ strategy }) => `"${strategy}"`)) || "none";
  const isExact = ({ joined, cameBack }: Trial): boolean =>
    [...joined.copies, ...cameBack.copies].every((n) => n === 1);
  const records = trials
    .filter(({ serverRecords }) => serverRecords > 0)
    .map((each) => `${count(each.serverRecords, "record")} for "${each.strategy}"`);
  return [
    titled(
      `How a page joined by "${DRAWN}"`,
      trials.find((t) => t.strategy === DRAWN)?.diagram ?? "",
    ),
    titled("After joining (■ shown once, _ lost, 2 shown twice)", table([heads, ...joined])),
    titled(
      "After the line dropped, and the page came back",
      table([[...heads, "sent again"], ...cameBack]),
    ),
    wrap(
      `Every message exactly once, both times: ${named(isExact)}. ` +
        `Right at first, but not after the drop: ` +
        `${named(({ joined, cameBack }) => joined.lost === 0 && cameBack.lost > 0)}. ` +
        "A server knows what it sent, and not what arrived.\n\n" +
        `While the page was away, the server kept ${listOf(records)}. For the others it kept ` +
        "only the messages.",
    ),
  ];
}

export default {
  summary: "Joining a chat while people talk: what is lost or doubled",
  setting: `A page needs the old messages and the new ones. Ada keeps talking while it joins. Later its line drops, and it joins again. We try five ways:

  fetch, then connect     GET the history, then open a socket for the rest.
  connect, then fetch     The same two things, in the other order.
  history on connect      The socket sends the whole history first.
  a cursor                GET the history. Tell the socket where it ended.
  the server keeps track  The server notes what it has sent to each page.`,
  prediction: {
    question: "which way shows some messages twice?",
    choices: Object.keys(STRATEGIES),
    outcome: ({ trials }) => trials.find(({ joined }) => joined.doubled > 0)?.strategy,
  },
  run: async () => ({ trials: await Promise.all(Object.keys(STRATEGIES).map(tryStrategy)) }),
  show: ({ trials }) => show(trials),
  method:
    `The chat starts with ${EARLIER_MESSAGES} messages. A relay holds each request and each ` +
    "reply of a join, and Ada sends one message during each hold. So a way with more requests " +
    "meets more messages. The line breaks with one message on it, and one more is sent while " +
    "the page is away. The first three ways then start again from an empty list. No page " +
    "removes repeats. This shows what can go wrong, and not how often it does.",
  feeds: [
    { step: 3, question: 2 },
    { step: 3, question: 3 },
  ],
} satisfies Lab<{ trials: Trial[] }>;

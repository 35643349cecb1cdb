import { setTimeout as sleep } from "node:timers/promises";
import { readyMadeChat } from "../chat/ready-made/chat.ts";
import type { Message, ToPage } from "../chat/ready-made/protocol.ts";
import { wrap } from "../terminal/text.ts";
import { bar, figure, sum, table, titled } from "./charts.ts";
import type { Lab } from "./lab.ts";
import { onBench, until } from "./tools/bench.ts";
import type { Client } from "./tools/client.ts";

const TRANSPORTS = ["short polling", "long polling", "WebSocket"] as const;
// With 4 messages in 9 polls, they fall evenly over the pause between two polls.
const SIZE = { polls: 9, pollMs: 1000, latencyMs: 25, quiet: 4, busy: 180 };

type Transport = (typeof TRANSPORTS)[number];
type Size = typeof SIZE;
type News = { cursor: string; messages: Message[] };

interface Cost {
  transport: Transport;
  received: number;
  requests: number;
  emptyReplies: number;
  bytes: number;
  /** The part of `bytes` that is the messages themselves, as JSON. */
  messageBytes: number;
  meanDelayMs: number;
}

type Result = Record<"quiet" | "busy", Cost[]>;

class Reader {
  readonly arrivals: { message: Message; at: number }[] = [];
  emptyReplies = 0;
  #cursor = "";

  constructor(readonly client: Client) {}

  async poll(wait: number): Promise<void> {
    const news = await this.client.get<News>(`/messages?since=${this.#cursor}&wait=${wait}`);
    if (news.messages.length === 0) this.emptyReplies++;
    for (const message of news.messages) this.take(message);
    this.#cursor = news.cursor;
  }

  take(message: Message): void {
    this.arrivals.push({ message, at: performance.now() });
  }
}

function converse(messages: number, { polls, pollMs, latencyMs }: Size): Promise<Cost[]> {
  return onBench(async ({ app, server, wire, client }) => {
    const feed = readyMadeChat(app, server);
    wire.delay(() => true, latencyMs);
    const readers = await Promise.all(TRANSPORTS.map(async (t) => new Reader(await client(t))));
    const [short, long, socket] = readers;
    await Promise.all([
      short.poll(0),
      long.poll(0),
      socket.client.connect<ToPage>("/", (frame) => {
        if (frame.command === "new-message") socket.take(frame.message);
      }),
    ]);

    const start = performance.now();
    const at = (ms: number) => sleep(Math.max(0, start + ms - performance.now()));
    const isBehind = (reader: Reader): boolean => reader.arrivals.length < messages;
    const storedAt = new Map<string, number>();
    async function talk(): Promise<void> {
      for (let i = 0; i < messages; i++) {
        await at(((i + 0.5) / messages) * polls * pollMs);
        const text = `This is message number ${i + 1}.`;
        storedAt.set(text, performance.now());
        feed.add("Ada", text);
      }
    }
    async function pollShort(): Promise<void> {
      for (let i = 1; i <= polls || isBehind(short); i++) {
        await at(i * pollMs);
        await short.poll(0);
      }
    }
    async function pollLong(): Promise<void> {
      while (isBehind(long)) await long.poll(25);
    }
    await Promise.all([talk(), pollShort(), pollLong()]);
    await until(() => !isBehind(socket));

    return TRANSPORTS.map((transport, i) => {
      const { arrivals, emptyReplies } = readers[i];
      const events = wire.events.filter(({ lane }) => lane === transport);
      const delays = arrivals.map(({ message, at }) => at - Number(storedAt.get(message.message)));
      return {
        transport,
        received: arrivals.length,
        requests: events.filter(({ kind }) => kind === "request").length,
        emptyReplies,
        bytes: sum(events.map(({ bytes }) => bytes)),
        messageBytes: sum(arrivals.map(({ message }) => JSON.stringify(message).length)),
        meanDelayMs: Math.round(sum(delays) / delays.length),
      };
    });
  });
}

function chart(title: string, costs: Cost[]): string {
  const columns = ["requests", "bytes", "meanDelayMs"] as const;
  const rows = costs.map((cost) => [
    cost.transport,
    ...columns.map((key) => {
      return bar(cost[key], Math.max(...costs.map((each) => each[key])), 12);
    }),
  ]);
  const heads = ["requests", "bytes", "mean delay in ms"].map((head) => head.padEnd(20));
  return titled(`${title}: ${costs[0].received} messages`, table([["", ...heads], ...rows]));
}

const byBytes = (costs: Cost[]): Transport[] =>
  costs.toSorted((a, b) => a.bytes - b.bytes).map(({ transport }) => transport);

function findings({ quiet, busy }: Result): string {
  const [short, long, socket] = busy.map((cost) => ({
    each: (cost.received / (cost.requests - 1)).toFixed(1),
    extra: figure((cost.bytes - cost.messageBytes) / cost.received),
  }));
  return (
    `In the quiet chat, ${byBytes(quiet)[0]} used the fewest bytes, and ${byBytes(quiet)[2]} ` +
    `the most. ${quiet[0].emptyReplies} of the ${quiet[0].requests} short polls came back empty.` +
    `\n\nIn the busy chat, ${byBytes(busy)[0]} used the fewest, and ${byBytes(busy)[2]} the ` +
    `most. Every poll pays for its headers. A short poll shared them among ${short.each} ` +
    `messages, and a long poll among ${long.each}. A frame has no HTTP headers, but each has ` +
    `its own envelope, with a command and a cursor. So the extra bytes for one message were ` +
    `${short.extra} by short polling, ${long.extra} by long polling and ${socket.extra} by WebSocket.`
  );
}

export default {
  summary: "Short polling, long polling and WebSocket: what each costs",
  setting:
    `Three pages follow the same chat for ${SIZE.polls} seconds. One asks for news every second ` +
    "(short polling). One asks, and the server waits for news before it replies (long polling). " +
    `One keeps a WebSocket open. We try a quiet chat of ${SIZE.quiet} messages, and a busy one ` +
    `of ${SIZE.busy}.`,
  prediction: {
    question: "in the busy chat, which page uses the most bytes?",
    choices: [...TRANSPORTS],
    outcome: ({ busy }) => byBytes(busy)[2],
  },
  async run(size = SIZE) {
    const [quiet, busy] = await Promise.all([size.quiet, size.busy].map((n) => converse(n, size)));
    return { quiet, busy };
  },
  show: (result) => [
    chart("Quiet chat", result.quiet),
    chart("Busy chat", result.busy),
    wrap(findings(result)),
  ],
  method:
    `The pages reach step 4's chat through a relay that adds ${SIZE.latencyMs} ms each way. ` +
    "They send a browser's headers, with no cookies. Bytes are headers, bodies and frames in " +
    "both directions, from the first request on. TCP's own bytes are left out, and nothing is " +
    "compressed. Delay runs from when a message is stored until the page has it.",
  feeds: [
    { step: 2, question: 1 },
    { step: 3, question: 1 },
  ],
} satisfies Lab<Result>;

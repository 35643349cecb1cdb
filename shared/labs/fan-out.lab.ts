import { Cannot } from "../checker/cannot.ts";
import { wrap } from "../terminal/text.ts";
import { barChart, median, table, titled } from "./charts.ts";
import { CHAT, Contender, type Round } from "./fan-out/contender.ts";
import { MESSAGE_BYTES } from "./fan-out/crowd.ts";
import type { Lab } from "./lab.ts";

const SIZE = {
  clients: 200,
  rounds: 3,
  roundMs: 150,
  yours: new URL("../../steps/10-rooms-and-presence/broadcast.ts", import.meta.url).href,
};
const WAYS = ["one by one", "encode once", "and write together", "your broadcast.ts"];
const CHOICES = ["encoding each frame once", "writing frames together"];

interface Trial {
  way: string;
  single: Round;
  burst: Round;
}

interface Result {
  /** The learner's own comes last, and is left out if it does not work. */
  trials: Trial[];
}

async function measure(way: string, { clients, rounds, roundMs, yours }: typeof SIZE) {
  const env = { BROADCAST: way === WAYS[3] ? yours : way, COUNT_WRITES: "1" };
  const server = await Contender.start(new URL("fan-out/server.ts", import.meta.url), CHAT, env);
  async function middleRound(burst: number): Promise<Round> {
    const all: Round[] = [];
    for (let i = 0; i < rounds; i++) all.push(await server.round(burst, roundMs));
    const keys = Object.keys(all[0]) as (keyof Round)[];
    const medians = keys.map((key) => [key, median(all.map((round) => round[key]))]);
    return Object.fromEntries(medians);
  }
  try {
    await server.crowd.grow(clients);
    await server.round(10, roundMs);
    return { way, single: await middleRound(1), burst: await middleRound(10) };
  } finally {
    server.stop();
  }
}

async function run(size = SIZE): Promise<Result> {
  const trials: Trial[] = [];
  for (const way of WAYS) {
    try {
      trials.push(await measure(way, size));
    } catch (error) {
      if (way !== WAYS[3] || !(error instanceof Cannot)) throw error;
    }
  }
  return { trials };
}

function show({ trials }: Result): string[] {
  const bars = (kind: "single" | "burst") =>
    trials.map((trial) => ({ label: trial.way, value: trial[kind].perSecond }));
  const costs = ({ cpuMicroseconds, writesPerDelivery }: Round): string[] => [
    `${cpuMicroseconds.toFixed(1)} µs`,
    writesPerDelivery.toFixed(1),
  ];
  return [
    barChart("Messages received a second, when they come one at a time", bars("single")),
    barChart("Messages received a second, when ten come together", bars("burst")),
    titled(
      "What the server spends on one message for one client",
      table([
        ["", "alone: time", "writes", "in ten: time", "writes"],
        ...trials.map(({ way, single, burst }) => [way, ...costs(single), ...costs(burst)]),
      ]),
    ),
    wrap(
      trials.length === WAYS.length
        ? "The starter works like the first row. Your file should come near the row that writes together."
        : "Your broadcast.ts could not be measured: it crashed, or some frames did not arrive. " +
            "To find out why: npm test 10",
    ),
  ];
}

export default {
  summary: "Sending to a crowd: encoding once, and writing together",
  setting:
    `Step 10's server sends messages to a room of ${SIZE.clients} clients. First it encodes and ` +
    "writes each frame for each client. Then it encodes each frame once. Then it also writes a " +
    "client's frames of one turn together. Last, it uses your own broadcast.ts.",
  prediction: {
    question: "when ten messages come together, which change saves more of the server's time?",
    choices: CHOICES,
    outcome({ trials }) {
      const [plain, once, together] = trials.map(({ burst }) => burst.cpuMicroseconds);
      return CHOICES[Number(once - together > plain - once)];
    },
  },
  run,
  show,
  method:
    "Each way gets a server in a process of its own. The clients are real sockets, which count " +
    `the frames that they receive. One publishes messages of ${MESSAGE_BYTES} bytes, and waits ` +
    `until all have them. A figure is the median of ${SIZE.rounds} rounds of ${SIZE.roundMs} ms, ` +
    "after one to warm up. The time is the server's processor time, and a µs is a millionth of a " +
    "second. Other programs disturb it less than they disturb the bars.",
  feeds: [{ step: 10, question: 3 }],
} satisfies Lab<Result>;

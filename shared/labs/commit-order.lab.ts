import { Cannot } from "../checker/cannot.ts";
import { startCluster } from "../checker/postgres/cluster.ts";
import { findPostgres, HOW_TO_INSTALL } from "../checker/postgres/programs.ts";
import { connectTo, createSchema } from "../checker/postgres/schema.ts";
import { findStep } from "../checker/steps.ts";
import { wrap } from "../terminal/text.ts";
import { table, titled } from "./charts.ts";
import { type Counts, SENDERS, type Size, sendRounds } from "./commit-order/rounds.ts";
import type { Lab } from "./lab.ts";
import { besideYours, type Compared, showProblem, withCode } from "./tools/own-code.ts";

const STEP = findStep(14);
const SERVER = new URL("commit-order/server.ts", import.meta.url);
const SIZE: Size = { rounds: 20, holdMs: 1000 };
const CHOICES = [
  "all of them arrive",
  "some never arrive, because they are not stored",
  "some never arrive, although they are stored",
];
const NO_POSTGRES = `This lab needs PostgreSQL. ${HOW_TO_INSTALL} The lab never uses DATABASE_URL, \
which may hold your own chat.`;

type Trial = Counts & { code: string };
type Result = Compared<Trial>;

/** Runs the rounds in a schema of their own, in the database at `url`. */
export async function measure(url: string, folder: string, size: Size): Promise<Counts> {
  const outer = await connectTo(url);
  try {
    const schema = await createSchema(outer);
    const database = await connectTo(schema.url);
    return await withCode(SERVER, folder, (stage) =>
      sendRounds(stage, schema.url, database, size),
    ).finally(() => database.close().then(schema.drop));
  } finally {
    await outer.close();
  }
}

async function run(folder = STEP.folder, size = SIZE): Promise<Result> {
  const programs = findPostgres();
  if (!programs) throw new Cannot(NO_POSTGRES);
  const cluster = startCluster(programs);
  try {
    const url = await cluster.url;
    const trial = async (code: string, of: string) => ({ code, ...(await measure(url, of, size)) });
    const solution = await trial("the solution", STEP.solution);
    return await besideYours([solution], () => trial("your positions.ts", folder));
  } finally {
    await cluster.stop();
  }
}

function showCounts(title: string, trials: Trial[], part: "inTurn" | "together"): string {
  const rows = trials.map(({ code, [part]: { acknowledged, stored, arrived } }) => {
    const lost = acknowledged - arrived;
    return [code, acknowledged, stored, arrived, lost > 0 ? `${lost}!` : 0].map(String);
  });
  return titled(title, table([["", "acknowledged", "stored", "arrived", "lost"], ...rows]));
}

function meaningOf({ together, firstRound }: Trial): string {
  if (together.arrived === together.acknowledged) {
    return "With your positions.ts nothing passed a slow write, so no cursor skipped a message.";
  }
  const cause = firstRound.heard.includes(firstRound.slow)
    ? "With your positions.ts, some positions were committed after higher ones."
    : `With your positions.ts, position ${firstRound.slow} was committed after a higher one.`;
  return `${cause} A server's cursor had already moved past, and it never looks back. See task 4.`;
}

function show({ trials, problem }: Result): string[] {
  const firstRounds = trials.map(({ code, firstRound: { slow, heard } }) => [
    code,
    `${slow}`,
    heard.join(" "),
  ]);
  return [
    showCounts("One message at a time", trials, "inTurn"),
    showCounts("Ten at once, and one of them is slow", trials, "together"),
    titled(
      "The positions of the first ten",
      table([["", "slow", "a listener got"], ...firstRounds]),
    ),
    problem ? showProblem("positions.ts", 14, problem) : wrap(meaningOf(trials[1])),
  ];
}

export default {
  summary: "Ten senders on two servers: does every message arrive?",
  setting:
    "Two of step 14's servers share a database, and each has a listener. First, messages come one " +
    `at a time. Then ${SENDERS} senders write at once, for ${SIZE.rounds} rounds. In each round, ` +
    "one write is slow between taking its position and its commit. All this is done with the " +
    "solution, and with your own positions.ts.",
  prediction: {
    question:
      `the senders are told that ${SENDERS * SIZE.rounds} messages are stored. What do the ` +
      "listeners get, with your positions.ts as it is now?",
    choices: CHOICES,
    outcome({ trials, problem }) {
      if (problem) return undefined;
      const { acknowledged, stored, arrived } = trials[1].together;
      if (arrived === acknowledged) return CHOICES[0];
      return CHOICES[stored < acknowledged ? 1 : 2];
    },
  },
  whyNotHere: () => (findPostgres() ? undefined : NO_POSTGRES),
  run,
  show,
  method:
    "The servers are real processes, with empty tables in a throwaway PostgreSQL. Only " +
    "positions.ts differs. The slow write is held until a later message has reached both " +
    "listeners, or another write waits for its lock, or a second has passed. So its fate is no " +
    "matter of luck. The other nine race freely, and may lose more. A message has arrived " +
    "if both listeners got it before one last message, which is sent alone.",
  feeds: [{ step: 14, question: 2 }],
} satisfies Lab<Result>;

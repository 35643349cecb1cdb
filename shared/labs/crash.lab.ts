import { join } from "node:path";
import { whyNoSqlite } from "../chat/service/libsql.ts";
import { ROOT } from "../checker/paths.ts";
import { findStep } from "../checker/steps.ts";
import { wrap } from "../terminal/text.ts";
import { table, titled } from "./charts.ts";
import { type Kill, killEverywhere } from "./crash/kills.ts";
import type { Lab } from "./lab.ts";
import { besideYours, type Compared, showProblem, withCode } from "./tools/own-code.ts";

const STEP = findStep(12);
const SERVER = new URL("crash/server.ts", import.meta.url);
const TOO_SOON = join(ROOT, "shared", "labs", "crash", "too-soon");
const WRITES = 3;

const CHOICES = [
  "nothing bad: a message is stored whole, or not at all",
  "a message that is half stored",
  "a message that was announced, and is not stored",
];
const MEANINGS = [
  "Your transaction.ts came through every kill. What was not committed left no trace, and " +
    "Ana's retry brought each message to Ben.",
  "Your transaction.ts left a message half stored. If its row is there and its change is not, " +
    "Ana's retry finds the key and succeeds, and no open page is ever told. See task 1.",
  "Your transaction.ts announced a message that the kill then took back. Only Ana's retry saved " +
    "it, and she may have closed her page. See task 3.",
];

interface Trial {
  code: string;
  kills: Kill[];
  halfStored: number;
  announcedAndLost: number;
  neverDelivered: number;
}
type Result = Compared<Trial>;

const isHalf = ({ stored }: Kill): boolean => stored > 0 && stored < WRITES;
const isLost = ({ stored, announced }: Kill): boolean => announced && stored === 0;

async function measure(code: string, folder: string): Promise<Trial> {
  const kills = await withCode(SERVER, folder, killEverywhere);
  return {
    code,
    kills,
    halfStored: kills.filter(isHalf).length,
    announcedAndLost: kills.filter(isLost).length,
    neverDelivered: kills.filter(({ delivered }) => !delivered).length,
  };
}

/** Tries the learner's file, or that of another folder, by itself. */
export const measureYours = (folder = STEP.folder) => measure("your transaction.ts", folder);

async function run(folder?: string): Promise<Result> {
  const solution = await measure("the solution", STEP.solution);
  const tooSoon = await measure("actions before the COMMIT", TOO_SOON);
  return besideYours([solution, tooSoon], () => measureYours(folder));
}

/** The place in CHOICES of what the learner's code did. */
function worstOf(trials: Trial[]): number {
  const { halfStored, announcedAndLost } = trials[trials.length - 1];
  if (halfStored > 0) return 1;
  return announcedAndLost > 0 ? 2 : 0;
}

function showKills({ code, kills }: Trial): string {
  const rows = kills.map((kill) => [
    kill.before,
    `${kill.stored} of ${WRITES}${isHalf(kill) ? ": half!" : ""}`,
    `${kill.announced ? "yes" : "no"}${isLost(kill) ? ": lost!" : ""}`,
    kill.delivered ? "Ben gets it" : "Ben never gets it!",
  ]);
  const heads = ["killed just before", "writes kept", "announced", "after Ana's retry"];
  return titled(`With ${code}`, table([heads, ...rows]));
}

function show({ trials, problem }: Result): string[] {
  const rows = trials.map(({ code, kills, halfStored, announcedAndLost }) =>
    [code, kills.length, halfStored, announcedAndLost].map(String),
  );
  return [
    ...trials.map(showKills),
    titled("In all", table([["", "kills", "half stored", "announced and lost"], ...rows])),
    problem ? showProblem("transaction.ts", 12, problem) : wrap(MEANINGS[worstOf(trials)]),
  ];
}

export default {
  summary: "Killing the server in the middle of a write",
  setting:
    "Ana sends a message to step 12's server. Storing it takes three writes: its position, the " +
    "message, and the change that open pages follow. The server is killed on the way, and starts " +
    "again. Ana's outbox sends the message again, and Ben's page goes on from its cursor. This is " +
    "done at every point of the write: with the solution, with a transaction that runs its " +
    "actions too soon, and with your own transaction.ts.",
  prediction: {
    question: "what can a kill leave behind, with your transaction.ts as it is now?",
    choices: CHOICES,
    outcome: ({ trials, problem }) => (problem ? undefined : CHOICES[worstOf(trials)]),
  },
  whyNotHere: whyNoSqlite,
  run,
  show,
  method:
    "Each server is a real process, with a SQLite file in a throwaway folder. Only transaction.ts " +
    "differs. The process kills itself between two statements, with no chance to tidy up, and " +
    "the next one counts the rows. So this shows what can happen, not how often. Announced means " +
    "that the action given to afterCommit had run. In this chat that action only wakes a reader " +
    "of the table, but it could as well send an email.",
  feeds: [
    { step: 12, question: 1 },
    { step: 12, question: 4 },
  ],
} satisfies Lab<Result>;

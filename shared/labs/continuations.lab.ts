import { compileFunction } from "node:vm";
import type { NextFunction, Request, Response } from "express";
import * as helpers from "../../solutions/05-extracted-helpers/helpers.ts";
import { readJson } from "../chat/read-json.ts";
import { paint, wrap } from "../terminal/text.ts";
import { listOf, table } from "./charts.ts";
import type { Lab } from "./lab.ts";
import { STYLES } from "./styles.ts";
import { onBench } from "./tools/bench.ts";

const GOOD = { user: "Ada", message: "Hello" };
const BAD = { user: "Ada" };
const CHOICES = [
  "400, and nothing is stored",
  "400, and the bad message is stored",
  "200, and the bad message is stored",
  "500, and nothing is stored",
];

class BadRequest extends Error {}

interface Run {
  /** The numbers of the lines that ran, from 1, in the order that they ran. */
  ran: number[];
  status: number;
  stored: boolean;
  /** The code of an error that the handler threw by accident. */
  error: string | null;
}

interface Trial {
  style: string;
  lines: string[];
  good: Run;
  bad: Run;
  /** The bad request again, with the `return` taken out. Null if the style has none. */
  forgotten: Run | null;
}

const isStatement = (line: string): boolean => /^ +\w/.test(line);
const isReturn = (line: string): boolean => line.trim() === "return;";

function send(body: object, lines: string[]): Promise<Run> {
  return onBench(async ({ app, client }) => {
    const run: Run = { ran: [], status: 0, stored: false, error: null };
    const given = {
      ...helpers,
      app,
      BadRequest,
      fields: Object.keys(GOOD),
      ran: (line: number) => run.ran.push(line),
      store() {
        run.stored = true;
      },
    };
    const watched = lines.map((line, i) => (isStatement(line) ? `ran(${i + 1}); ${line}` : line));
    app.use(readJson);
    compileFunction(watched.join("\n"), Object.keys(given))(...Object.values(given));
    app.use((error: NodeJS.ErrnoException, _req: Request, res: Response, _next: NextFunction) => {
      if (error instanceof BadRequest) return helpers.refuse(res, 400, error.message);
      run.error = error.code ?? error.name;
      if (!res.headersSent) res.sendStatus(500);
    });
    run.status = (await (await client("page")).post("/", body)).status;
    return run;
  });
}

async function tryStyle([style, code]: [string, string]): Promise<Trial> {
  const lines = code.split("\n");
  const careless = lines.map((line) => (isReturn(line) ? "" : line));
  return {
    style,
    lines,
    good: await send(GOOD, lines),
    bad: await send(BAD, lines),
    forgotten: lines.some(isReturn) ? await send(BAD, careless) : null,
  };
}

function rowsOf({ style, lines, good, bad, forgotten }: Trial): string[][] {
  const runs = forgotten ? [good, bad, forgotten] : [good, bad];
  function mark(run: Run, i: number): string {
    if (run === forgotten && isReturn(lines[i])) return "(gone)";
    if (!isStatement(lines[i])) return "";
    return run.ran.includes(i + 1) ? "ran" : "·";
  }
  return [
    [paint("bold", `With ${style}`), ...["good", "bad", "no return"].slice(0, runs.length)],
    ...lines.map((line, i) => [`  ${line}`, ...runs.map((run) => mark(run, i))]),
    ["the caller got".padStart(53), ...runs.map(({ status }) => `${status}`)],
    ["it was stored".padStart(53), ...runs.map(({ stored }) => (stored ? "yes" : "no"))],
  ];
}

function findings(trials: Trial[]): string {
  const named = (test: (trial: Trial) => unknown): string =>
    listOf(trials.filter(test).map(({ style }) => `"${style}"`));
  const slips = trials.flatMap(({ forgotten }) => forgotten ?? []);
  const all = (key: "status" | "error"): string =>
    listOf([...new Set(slips.map((run) => `${run[key]}`))]);
  return (
    `Without its return, the bad message was stored with ${named((t) => t.forgotten?.stored)}. ` +
    `The caller got ${all("status")}. The only sign was on the server: the second reply threw ` +
    `${all("error")}.\n\nThere is no return to forget with ${named((t) => !t.forgotten)}. ` +
    "A middleware has one, but it is written once, and not in every handler."
  );
}

export default {
  summary: "Five ways to refuse a request, and one forgotten return",
  setting: `A route must refuse a message that lacks a field. We write it in five styles, and watch which lines run for three requests:

  good       The message has every field.
  bad        A field is missing.
  no return  A field is missing, and the programmer forgot a return.`,
  prediction: {
    question:
      "ensureFields refuses a bad message, but the handler forgets to return. " +
      "What does the caller get, and what is stored?",
    choices: CHOICES,
    outcome({ trials }) {
      const run = trials.find(({ style }) => style === "a boolean")?.forgotten;
      const what = run?.stored ? "the bad message" : "nothing";
      return CHOICES.find((choice) => choice === `${run?.status}, and ${what} is stored`);
    },
  },
  run: async () => ({ trials: await Promise.all(Object.entries(STYLES).map(tryStyle)) }),
  show: ({ trials }) => [...trials.map((trial) => table(rowsOf(trial))), wrap(findings(trials))],
  method:
    "Each column is one real POST to a new Express server, which runs the code shown with the " +
    "helpers of step 5's solution. A call that records the line is put before each statement. " +
    "A dot means that the line did not run. An error handler turns BadRequest into a 400, and " +
    "notes any other error. The code runs as JavaScript, so no type check warns of the mistake.",
  feeds: [
    { step: 5, question: 2 },
    { step: 5, question: 4 },
    { step: 6, question: 1 },
    { step: 6, question: 2 },
  ],
} satisfies Lab<{ trials: Trial[] }>;

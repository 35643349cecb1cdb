// The last task of steps 6 and 7. A test counts if it passes, and fails when its reply is wrong.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { readText } from "../../../chat/text-file.ts";
import { compile } from "../../process/compile.ts";
import type { Run } from "../../run/run.ts";
import { describeExit, placesOf } from "../../server/server-process.ts";
import type { Exchange } from "../../server/tests-host.ts";
import { findStep, type Step } from "../../steps.ts";
import { describeBuildErrors } from "../../subject/build-failure.ts";
import { OWN_TESTS } from "../../subject/folder.ts";
import { type Blame, blame, type Check, fail } from "../kit.ts";
import { rightReply } from "./reply-causes.ts";

/** The requests that a lesson wants tested, by their words. The usual reply is wrong for each. */
export type Wanted = Record<string, (exchange: Exchange) => boolean>;

const USUAL_REPLY = rightReply(["Ahmed", ["Bees"]]);
/** What vitest's mocks of modules, snapshots and their like say without the rest of vitest. */
const NEEDS_WHOLE_VITEST =
  /its internal state|without test context|mocker was not|inside a test|SnapshotClient/;

const PROBLEMS: Record<string, string> = {
  "test-not-written": "you still have a test to write",
  "own-test-fails": "your tests do not pass",
  "test-notices-nothing": "a test does not notice a wrong reply",
};

type Outcome = Blame | "cannot tell" | undefined;

/** `begin` starts the tests beside the other checks, and `judge` is the check that waits for them. */
export function ownTests(number: number, wanted: Wanted) {
  const started = async ({ run }: Check) => {
    const outcome = outcomeOf(run, findStep(number), wanted);
    outcome.catch(() => {});
    return { outcome };
  };
  return {
    async begin(check: Check): Promise<void> {
      if (check.subject.kind !== "path") await check.once(started);
    },
    async judge(check: Check): Promise<void> {
      if (check.subject.kind === "path") check.notApplicable("only for code in steps/");
      const outcome = await (await check.once(started)).outcome;
      if (outcome === "cannot tell") {
        check.notApplicable(`only vitest itself can run your tests: npm run my-tests ${number}`);
      }
      if (!outcome) return;
      check.orElse(PROBLEMS[`${outcome.mistake}`]);
      fail(outcome);
    },
  };
}

async function outcomeOf(run: Run, step: Step, wanted: Wanted): Promise<Outcome> {
  const { folder } = run.subject;
  const [file, command] = [join(folder, OWN_TESTS), `npm run my-tests ${step.number}`];
  const unwritten = (what: string, got: string) =>
    blame("test-not-written", `a test of ${what}`, got);
  const failing = (got: string): Blame => ({
    ...blame("own-test-fails", "every test passes", got),
    tried: command,
  });
  const all = Object.keys(wanted).join(", and one of ");
  if (!existsSync(file)) return unwritten(all, `There is no ${OWN_TESTS}. To get it: ${command}`);
  if (readText(file) === readText(join(step.starter, OWN_TESTS))) {
    return unwritten(all, `${OWN_TESTS} has only the test that was given.`);
  }

  const program = await compile(file, { checked: true }).catch((failure) => {
    if (!failure.errors) throw failure;
    return describeBuildErrors(failure.errors, folder);
  });
  if (typeof program === "string") return failing(program);
  const [host, lines] = [await run.testsProcess(), placesOf(program)];
  try {
    const { exchanges, failure } = await host.call("play", folder, program);
    if (failure) {
      if (NEEDS_WHOLE_VITEST.test(failure.message)) return "cannot tell";
      const what = failure.test ? `The test "${failure.test}" failed.` : "The tests could not run.";
      return {
        ...failing(`${what}\n${failure.message.slice(0, 300)}`),
        at: lines.inStack(failure.stack),
      };
    }
    for (const [what, isOne] of Object.entries(wanted)) {
      const places = exchanges.flatMap((exchange, place) => (isOne(exchange) ? place : []));
      if (places.length === 0) return unwritten(what, "No test sent such a request.");
      const again = await host.call("play", folder, program, { places, text: USUAL_REPLY });
      if (again.failure) continue;
      const tried = `Your tests again, with a wrong reply to ${what}: status 200, and the two sentences about Ahmed and Bees.`;
      return { ...blame("test-notices-nothing", "a test that fails", "Every test passed."), tried };
    }
    return undefined;
  } catch (error) {
    if (!host.exit) throw error;
    if (host.exit.kind === "unstarted") return "cannot tell";
    return failing(describeExit("The run of your tests", host.exit, host.printedBytes, [lines]));
  }
}

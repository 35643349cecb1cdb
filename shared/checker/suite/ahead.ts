// Plays some of a step's checks before their turn: the one that failed last, and on spare cores
// those from the end of the list. The list is still judged from its top, so the verdict is the same.
import { Check } from "../run/check.ts";
import type { Run } from "../run/run.ts";
import { hasNoTypeErrors } from "../scenarios/any-step.ts";
import { type CheckResult, firstFinding, type Verdict } from "../verdict.ts";
import { type Ahead, type Planned, type Played, play, taskOf } from "./play.ts";

export interface Haste {
  /** The verdict on the save before. It only decides what is played first. */
  last?: Verdict;
  /** How many checks may be played at once, each in processes of its own. */
  lanes?: number;
}

export async function playAhead(
  run: Run,
  list: Planned[],
  { last, lanes = 1 }: Haste,
  onNews?: (news: CheckResult) => void,
): Promise<Ahead> {
  const played = new Map<Planned, Promise<Played | undefined>>();
  // Node's start and the type checker already go on beside the other checks.
  let waiting = list.slice(1).filter(({ scenario }) => scenario !== hasNoTypeErrors);

  /** A check that broke, or that had a process stopped, is played again in its turn. */
  function begin(lane: Run, planned: Planned): Promise<Played | undefined> {
    const playing = play(new Check(lane, true), planned).then(
      (result) => (lane.halted ? undefined : result),
      () => undefined,
    );
    waiting = waiting.filter((each) => each !== planned);
    played.set(planned, playing);
    return playing;
  }

  const inHand = last?.checks.indexOf(firstFinding(last) as CheckResult);
  const first = list[inHand ?? -1];
  if (first) {
    const news = await newsOf(first, await begin(run, first));
    if (news && !run.cancelled) onNews?.(news);
    await run.rewind();
    // What waited for that check still does.
    if (news?.status === "failed")
      waiting = waiting.filter((each) => last?.checks[list.indexOf(each)].status !== "not-run");
  }

  async function keepPlaying(lane: Run): Promise<void> {
    lane.played = run.played;
    while (!lane.halted && waiting.length > 0) await begin(lane, waiting[waiting.length - 1]);
  }
  for (let i = 1; i < lanes && !run.cancelled; i++) void keepPlaying(run.lane());

  return {
    async take(planned) {
      waiting = waiting.filter((each) => list.indexOf(each) > list.indexOf(planned));
      const result = await played.get(planned);
      // What a check makes of a fault may depend on the failures before it.
      const isFine = result?.outcome.status === "passed";
      return isFine || run.failures.length === 0 ? result : undefined;
    },
  };
}

async function newsOf(planned: Planned, played?: Played): Promise<CheckResult | undefined> {
  if (!played) return undefined;
  const late = played.outcome.status === "passed" && (await played.rest?.().catch(() => {}));
  const outcome = late ? { status: "failed" as const, finding: late } : played.outcome;
  return { name: planned.name, task: played.task ?? taskOf(planned), ...outcome };
}

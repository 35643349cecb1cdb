// Opening a page is slow, so one story gathers the findings of several pieces of advice.
import { type Blame, type Check, type Finding, fail } from "../kit.ts";

/** What a story found wrong, by topic. A text says why the topic does not apply. */
export class Remarks {
  readonly found = new Map<string, Finding | string | undefined>();

  constructor(private readonly check: Check) {}

  /** Keeps a topic's first finding, with the diagram and errors of this moment. */
  async add(topic: string, finding: Blame): Promise<void> {
    if (this.found.has(topic)) return;
    this.found.set(topic, await this.check.findingFrom(async () => fail(finding)));
  }
}

/** Gives a function that makes a scenario of one topic. The story is played once for them all. */
export function adviceFrom<Args extends unknown[]>(
  story: (check: Check, remarks: Remarks, ...args: Args) => Promise<void>,
): (topic: string, problem: string) => (check: Check, ...args: Args) => Promise<void> {
  const play = async (check: Check, ...args: Args): Promise<Remarks["found"]> => {
    const remarks = new Remarks(check);
    await story(check, remarks, ...args);
    return remarks.found;
  };
  return (topic, problem) =>
    async (check, ...args) => {
      check.orElse(problem);
      const finding = (await check.once(play, ...args)).get(topic);
      if (typeof finding === "string") return check.notApplicable(finding);
      if (finding) fail(finding);
    };
}

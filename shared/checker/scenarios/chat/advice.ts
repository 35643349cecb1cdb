// Opening a page is slow, so one story gathers the findings of several pieces of advice.
import { expect, test } from "vitest";
import type { Finding } from "../../verdict.ts";
import { blame, fail, findingFrom, notApplicable, orElse } from "../kit.ts";

/** What a story found wrong, by topic. A text says why the topic does not apply. */
export class Remarks {
  readonly found = new Map<string, Finding | string>();

  /** Keeps a topic's first finding, with the diagram and errors of this moment. */
  async add(topic: string, finding: Finding): Promise<void> {
    if (!this.found.has(topic)) this.found.set(topic, await findingFrom(async () => fail(finding)));
  }
}

type Advise = (topic: string, name: string, problem: string) => void;

/** Gives a function that makes a check of one topic. The first such check plays the story. */
export function adviceFrom(story: (remarks: Remarks) => Promise<void>): Advise {
  let played: Remarks | undefined;
  return (topic, name, problem) =>
    test(name, async (context) => {
      orElse(problem);
      if (!played) {
        const remarks = new Remarks();
        await story(remarks);
        played = remarks;
      }
      const finding = played.found.get(topic);
      if (typeof finding === "string") return notApplicable(context, finding);
      expect(finding, finding && blame(finding)).toBeUndefined();
    });
}

import type { Step } from "../../checker/steps.ts";
import { firstFinding, stateOfTask, type Verdict } from "../../checker/verdict.ts";
import { showProse } from "../../terminal/prose.ts";
import { paint } from "../../terminal/text.ts";
import { lessonOf } from "../work/lesson.ts";

export const TASK_LOOKS = {
  done: { mark: "✓", colour: "green", words: "done" },
  failing: { mark: "✗", colour: "red", words: "failing" },
  optional: { mark: "!", colour: "yellow", words: "optional" },
  "not-reached": { mark: "-", colour: "dim", words: "not reached" },
} as const;

/** Every task's mark on one line, and then the lesson's words for the task in hand. */
export function showTasks(step: Step, verdict: Verdict): string {
  const { tasks } = lessonOf(step);
  const marks = tasks.map((_, index) => {
    const { mark, colour } = TASK_LOOKS[stateOfTask(verdict, index + 1)];
    return paint(colour, `${index + 1}${mark}`);
  });
  const line = marks.length > 0 ? `Tasks:  ${marks.join("  ")}` : "";
  const number = firstFinding(verdict)?.task ?? 0;
  const text = tasks[number - 1]?.text.replace(/\[([^\]]+)\]\([^)]+\)/g, "$1");
  return text ? `${line}\n${showProse(`${number}. ${text}`)}` : line;
}

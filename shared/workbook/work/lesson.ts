// A step's README.md, and the tasks in it.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { lexer, type Token, type Tokens } from "marked";
import { readText } from "../../chat/text-file.ts";
import type { Step } from "../../checker/steps.ts";

export interface Lesson {
  file: string;
  title: string;
  /** All that follows the title. There is nothing if the file is gone. */
  tokens: Token[];
  /** The numbered items under each heading "Your task", in order. */
  tasks: Tokens.ListItem[];
}

export function lessonOf(step: Step): Lesson {
  const file = join(step.folder, "README.md");
  const all = lexer(existsSync(file) ? readText(file) : "");
  const title = all[0]?.type === "heading" ? all.shift()?.raw.replace(/^#+/, "").trim() : undefined;
  let heading = "";
  const tasks = all.flatMap((token) => {
    if (token.type === "heading") heading = token.text;
    return heading === "Your task" && token.type === "list" && token.ordered ? token.items : [];
  });
  return { file, title: title ?? `Step ${step.number}`, tokens: all, tasks };
}

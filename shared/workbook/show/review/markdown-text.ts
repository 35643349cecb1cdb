// Puts a trainee's text into Markdown, where it must stay text. A backslash is not enough: GitHub
// still makes a mention of \@name and a link of \#1. It leaves code alone.
import { harmless, oneLine } from "../../../terminal/text.ts";

const PLAIN_WORD = /^[("']*(?!gh-\d)[\p{L}\p{N}]+(?:['’-][\p{L}\p{N}]+)*[)"',.;:?!]*$/iu;
/** JSON, a quotation, or else one word. */
const PART = /(?:\{.*\}|"[^"]*")[.,:;]?(?= |$)|[^ ]+/g;

/** What may stand between two parts of one piece of code: no word, but for a letter or a number. */
const WITHIN_CODE = /^[,:;]? +(?:(?:[b-z]|\d+),? +)*$/;
const METHOD = /(?<=^| )(GET|POST|PUT|PATCH|DELETE|OPTIONS) $/;

/** More backticks than any run of them in the text. */
function fenceFor(text: string, least: number): string {
  const runs = text.match(/`+/g) ?? [];
  return "`".repeat(runs.reduce((most, run) => Math.max(most, run.length + 1), least));
}

export function code(text: string): string {
  const line = oneLine(text).trim() || " ";
  const [fence, space] = [fenceFor(line, 1), /^`|`$/.test(line) ? " " : ""];
  return fence + space + line + space + fence;
}

export function codeBlock(text: string): string {
  const fence = fenceFor(text, 3);
  return `${fence}text\n${harmless(text)}\n${fence}`;
}

/** A table's cell ends at a pipe, even inside backticks. */
export function codeInCell(text: string): string {
  const entity = (sign: string): string => `&#${sign.codePointAt(0)};`;
  return `<code>${oneLine(text).replace(/[^\p{L}\p{N}/]/gu, entity)}</code>`;
}

const isCode = (part: string): boolean => !part.split(" ").every((word) => PLAIN_WORD.test(word));

/** A sentence, with each run of words that are not plain set as code. It must not begin a line. */
export function prose(text: string): string {
  const line = oneLine(text).trim();
  const runs: { from: number; to: number }[] = [];
  for (const { 0: part, index } of line.matchAll(PART)) {
    const [last, to] = [runs.at(-1), index + part.length - Number(/.[.,:;]$/.test(part))];
    const isOpen =
      last && /\([^)]*$/.test(line.slice(last.from, last.to)) && line.includes(")", index);
    if (last && (isOpen || (isCode(part) && WITHIN_CODE.test(line.slice(last.to, index)))))
      last.to = to;
    else if (isCode(part))
      runs.push({ from: index - (METHOD.exec(line.slice(0, index))?.[0].length ?? 0), to });
  }
  const before = (i: number): number => runs[i - 1]?.to ?? 0;
  const parts = runs.map(
    ({ from, to }, i) => line.slice(before(i), from) + code(line.slice(from, to)),
  );
  return parts.join("") + line.slice(before(runs.length));
}

/** A labelled text. Of several lines, a first that is a sentence stays one, and the rest is a block. */
export function labelled(label: string, text: string): string {
  const [first, ...rest] = text.split("\n");
  if (rest.length === 0 && !first.startsWith("curl")) return `**${label}:** ${prose(text)}`;
  if (!/^[A-Z].* .*[.:]$/.test(first)) return `**${label}:**\n\n${codeBlock(text)}`;
  return `**${label}:** ${prose(first)}\n\n${codeBlock(rest.join("\n"))}`;
}

export function folded(summary: string, body: string): string {
  return `<details>\n<summary>${summary}</summary>\n\n${body}\n\n</details>`;
}

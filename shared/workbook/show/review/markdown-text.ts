// Puts a trainee's text into Markdown, where it must stay text. A backslash is not enough: GitHub
// still makes a mention of \@name and a link of \#1. It leaves code alone.
import { harmless, oneLine } from "../../../terminal/text.ts";

const PLAIN_WORD = /^[("']*(?!gh-\d)[\p{L}\p{N}]+(?:['’-][\p{L}\p{N}]+)*[)"',.;:?!]*$/iu;
/** JSON, a quotation, or else one word. */
const PART = /(?:\{.*\}|"[^"]*")[.,:;]?(?= |$)|[^ ]+/g;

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

/** A sentence, with all but its plain words set as code. It must not begin a line. */
export function prose(text: string): string {
  return oneLine(text)
    .trim()
    .replace(PART, (part) => {
      if (part.split(" ").every((word) => PLAIN_WORD.test(word))) return part;
      const end = /.[.,:;]$/.test(part) ? part.slice(-1) : "";
      return code(part.slice(0, part.length - end.length)) + end;
    });
}

/** A labelled text: in the line if it is one line, and else in a block below. */
export function labelled(label: string, text: string): string {
  const isBlock = text.includes("\n") || text.startsWith("curl");
  return isBlock ? `**${label}:**\n\n${codeBlock(text)}` : `**${label}:** ${prose(text)}`;
}

export function folded(summary: string, body: string): string {
  return `<details>\n<summary>${summary}</summary>\n\n${body}\n\n</details>`;
}

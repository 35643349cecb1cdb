import { harmless, indent, wrap } from "./text.ts";

/** Markdown as plain text that fits the terminal. Blocks of code keep their lines. */
export function showProse(markdown: string): string {
  const parts = harmless(markdown).split(/^```.*\n?/m);
  const shown = parts.map((part, at) => {
    if (at % 2 === 1) return indent(part, 4);
    return part
      .replace(/(?<=\S)\n *(?![-*|#>]\s|\d+\.\s)(?=\S)/g, " ")
      .replace(/\*\*(.+?)\*\*|\[([^\]\n]+)\]\(\2\)/g, "$1$2")
      .replace(/^.+$/gm, (line) =>
        line.startsWith("- ") ? `  - ${wrap(line.slice(2), 4).trimStart()}` : wrap(line, 2),
      );
  });
  return shown.join("").trimEnd();
}

// Text becomes HTML only here, so that nothing a learner wrote can become part of the page.
import { Marked } from "marked";

export class Markup {
  constructor(readonly source: string) {}
}

type Part = Markup | string | number | false | undefined | null | Part[];

const escaped = (text: string): string => text.replace(/[&<>"']/g, (c) => `&#${c.charCodeAt(0)};`);

function sourceOf(part: Part): string {
  if (part instanceof Markup) return part.source;
  if (Array.isArray(part)) return part.map(sourceOf).join("");
  return part === false || part === undefined || part === null ? "" : escaped(`${part}`);
}

/** A template that escapes every value, unless it is markup already. */
export function html(strings: TemplateStringsArray, ...parts: Part[]): Markup {
  return new Markup(strings.map((string, i) => string + sourceOf(parts[i])).join(""));
}

/** Code or a diagram. It scrolls sideways on a narrow screen, and a keyboard can scroll it too. */
export const unwrapped = (text: string): Markup =>
  html`<div class="wide" tabindex="0"><pre>${text}</pre></div>`;

/** For the workbook's own prose, in which a tag is something that is talked about. */
const reader = new Marked({
  tokenizer: { html: () => undefined, tag: () => undefined },
  renderer: {
    link({ tokens }) {
      return this.parser.parseInline(tokens);
    },
  },
});

/** A text of a hint or a case. Only its backticks mean something: `__proto__` is not bold. */
export const asTyped = (text: string): Markup =>
  html`${text.split(/`([^`]+)`/).map((part, at) => (at % 2 ? html`<code>${part}</code>` : part))}`;

export const inlineMarkdown = (text: string): Markup =>
  new Markup(reader.parseInline(text, { async: false }));

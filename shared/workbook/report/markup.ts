// Text becomes HTML only here, so that nothing a learner wrote can become part of the page.
import { Marked, Renderer } from "marked";

export class Markup {
  constructor(readonly source: string) {}
}

type Part = Markup | string | number | false | undefined | Part[];

const escaped = (text: string): string => text.replace(/[&<>"']/g, (c) => `&#${c.charCodeAt(0)};`);

function sourceOf(part: Part): string {
  if (part instanceof Markup) return part.source;
  if (Array.isArray(part)) return part.map(sourceOf).join("");
  return part === false || part === undefined ? "" : escaped(`${part}`);
}

/** A template that escapes every value, unless it is markup already. */
export function html(strings: TemplateStringsArray, ...parts: Part[]): Markup {
  return new Markup(strings.map((string, i) => string + sourceOf(parts[i])).join(""));
}

/** What must not wrap scrolls sideways on a narrow screen, and a keyboard can scroll it too. */
const wide = (content: Markup): Markup => html`<div class="wide" tabindex="0">${content}</div>`;

/** Code or a diagram, whose lines stay whole. */
export const unwrapped = (text: string): Markup => wide(html`<pre>${text}</pre>`);

/** HTML stays text. Links and pictures show their address, and load nothing. */
const reader = new Marked({
  tokenizer: { html: () => undefined, tag: () => undefined },
  renderer: {
    link({ tokens, text, href }) {
      return this.parser.parseInline(tokens) + escaped(text === href ? "" : ` (${href})`);
    },
    code: ({ text }) => unwrapped(text).source,
    table(token) {
      return wide(new Markup(Renderer.prototype.table.call(this, token))).source;
    },
    image: ({ raw }) => escaped(raw),
    checkbox: ({ checked }) => (checked ? "[x] " : "[ ] "),
    heading({ tokens }) {
      return `<p><strong>${this.parser.parseInline(tokens)}</strong></p>`;
    },
  },
});

/** Longer text is shown as it is, since the time to read Markdown grows faster than its length. */
const LONGEST_MARKDOWN = 10_000;

export function markdown(text: string): Markup {
  const plain = html`<pre>${text}</pre>`;
  try {
    return text.length > LONGEST_MARKDOWN
      ? plain
      : new Markup(reader.parse(text, { async: false }));
  } catch {
    return plain;
  }
}

export const inlineMarkdown = (text: string): Markup =>
  new Markup(reader.parseInline(text, { async: false }));

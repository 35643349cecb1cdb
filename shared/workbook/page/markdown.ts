// Lessons and the manual as markup. A tag in them is text, and a link leads where it would on disk.
import { existsSync, readFileSync } from "node:fs";
import { dirname, join, relative, sep } from "node:path";
import { Marked, type Token } from "marked";
import { ROOT } from "../../checker/paths.ts";
import { html, Markup, unwrapped } from "../report/markup.ts";
import { editorAddress } from "./controls.ts";

/** The documents that the page will show, by their path in the workbook. */
export const DOCUMENT = /^(docs\/[\w-]+|steps\/[\w-]+\/README|[A-Z]+)\.md$/;
const PICTURE = /^docs\/pictures\/[\w-]+\.png$/;

const nameInWorkbook = (file: string): string => relative(ROOT, file).replaceAll(sep, "/");

export const anchorOf = (heading: string): string =>
  heading
    .toLowerCase()
    .replace(/[^\p{L}\p{N} _-]/gu, "")
    .replaceAll(" ", "-");

function linkTo(href: string, from: string, label: Markup): Markup {
  if (href.startsWith("#")) return html`<a href="${href}">${label}</a>`;
  const [path, anchor] = href.split("#");
  const file = join(dirname(from), path);
  const name = nameInWorkbook(file);
  const isWeb = /^https?:/.test(href);
  if (!isWeb && !DOCUMENT.test(name)) return html`<a href="${editorAddress(file)}">${label}</a>`;
  const address = isWeb ? href : `/_step/${name}${anchor ? `#${anchor}` : ""}`;
  return html`<a href="${address}" target="_blank" rel="noreferrer">${label}</a>`;
}

/** Gives the function that renders tokens of the document `from`. */
export function rendererFor(from: string): (tokens: Token[]) => Markup {
  const anchors = new Map<string, number>();
  const marked = new Marked({
    renderer: {
      html: ({ text }) => (text.startsWith("<!--") ? "" : html`${text}`.source),
      code: ({ text }) => unwrapped(text).source,
      text(token) {
        if ("tokens" in token && token.tokens) return this.parser.parseInline(token.tokens);
        // After a tag such as <script>, marked takes text for markup that needs no escape.
        return "escaped" in token && token.escaped ? html`${token.text}`.source : false;
      },
      heading({ tokens, text, depth }) {
        const anchor = anchorOf(text);
        const before = anchors.get(anchor) ?? 0;
        anchors.set(anchor, before + 1);
        const inner = new Markup(this.parser.parseInline(tokens));
        return html`<h${depth} id="${anchor}${before > 0 && `-${before}`}">${inner}</h${depth}>`
          .source;
      },
      link({ href, tokens }) {
        return linkTo(href, from, new Markup(this.parser.parseInline(tokens))).source;
      },
      image({ href, text }) {
        const file = join(dirname(from), href);
        if (!PICTURE.test(nameInWorkbook(file)) || !existsSync(file)) return html`${text}`.source;
        return html`<img alt="${text}" src="data:image/png;base64,${readFileSync(file, "base64")}">`
          .source;
      },
    },
  });
  return (tokens) => new Markup(marked.parser(tokens));
}

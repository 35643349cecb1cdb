import { sep } from "node:path";
import { html, type Markup } from "../report/markup.ts";
import type { Order } from "./protocol.ts";

/** With an `id`, it keeps the focus when its part of the page is drawn again. */
export function button(id: string, order: Order, label: Markup | string, isOn?: boolean): Markup {
  const pressed = isOn !== undefined && html` aria-pressed="${`${isOn}`}"`;
  return html`<button type="button" id="${id}" data-order="${JSON.stringify(order)}"${pressed}>${label}</button>`;
}

/** The address that opens a file in VS Code. */
export function editorAddress(file: string, line = 1): string {
  const names = file.split(sep).filter(Boolean).map(encodeURIComponent);
  return `vscode://file/${names.join("/").replace(/^(\w)%3A/, "$1:")}:${line}`;
}

export const editorLink = (file: string, label: string, line?: number): Markup =>
  html`<a href="${editorAddress(file, line)}" title="Open in VS Code">${label}</a>`;

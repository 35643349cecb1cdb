// This file runs in the browser.
import { find } from "./find.ts";

export interface Note {
  words: string;
  text: string;
  /** Without it, the text cannot be put in the message box. */
  putBack?: () => void;
  discard?: () => void;
}

/** Gives a function that shows texts above the message box, in place of those it showed before. */
export function noteList(discardLabel: string): (notes: Map<unknown, Note>) => void {
  // Lines are kept from one drawing to the next, so that a screen reader says each once.
  const lines = new Map<unknown, HTMLElement>();

  function addLine(text: string): HTMLElement {
    const copy = document.importNode(find("#draft-template", HTMLTemplateElement).content, true);
    find("q", HTMLElement, copy).textContent = text;
    find(".discard", HTMLElement, copy).textContent = discardLabel;
    return find("#drafts", HTMLElement).appendChild(find("div", HTMLElement, copy));
  }

  return (notes) => {
    for (const [key, line] of lines) {
      if (notes.has(key)) continue;
      // A button that goes would drop the keyboard's place.
      if (line.contains(document.activeElement)) find("#message", HTMLElement).focus();
      line.remove();
      lines.delete(key);
    }
    for (const [key, { words, text, putBack, discard }] of notes) {
      const line = lines.get(key) ?? addLine(text);
      lines.set(key, line);
      const label = find("span", HTMLElement, line);
      if (label.textContent !== words) label.textContent = words;
      Object.assign(find(".put-back", HTMLElement, line), { hidden: !putBack, onclick: putBack });
      Object.assign(find(".discard", HTMLElement, line), { hidden: !discard, onclick: discard });
    }
  };
}

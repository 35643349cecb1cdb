// Looks after a person's text from the press of Send until the server has it.
import { find } from "./find.ts";

const SLOW_MS = 1000;
const STUCK_MS = 10_000;

export interface Draft {
  /** What was in the message box. */
  text: string;
  /** Call it when the send is over. After `false`, the person gets their text back. */
  finish(sent: boolean): void;
}

/** Empties the message box, and gives what was in it. If the send is slow, the page says so. */
export function takeDraft(): Draft {
  const box = find("#message", HTMLInputElement);
  const text = box.value;
  box.value = "";

  const note = newNote(box, text);
  let timer = setTimeout(() => {
    note.show("Still sending:", { hasButtons: false });
    timer = setTimeout(() => {
      note.show("No answer yet, but it may have arrived:", { hasButtons: true });
    }, STUCK_MS - SLOW_MS);
  }, SLOW_MS);

  function finish(sent: boolean): void {
    clearTimeout(timer);
    note.remove();
    if (!sent && !note.isDealtWith) giveBack(text);
  }
  return { text, finish };
}

/** Puts the text of a failed send in the message box, or above it if the box is in use. */
function giveBack(text: string): void {
  const box = find("#message", HTMLInputElement);
  if (box.value === "") box.value = text;
  else newNote(box, text).show("This may not have arrived:", { hasButtons: true });
}

interface Note {
  /** The person has taken the text back, or has thrown it away. */
  isDealtWith: boolean;
  show(words: string, options: { hasButtons: boolean }): void;
  remove(): void;
}

/** A line above the message box that holds `text`. It is made only if it is ever shown. */
function newNote(box: HTMLInputElement, text: string): Note {
  let element: HTMLElement | undefined;
  const note: Note = {
    isDealtWith: false,
    show(words, { hasButtons }) {
      element ??= addElement();
      find("span", HTMLElement, element).textContent = words;
      for (const button of element.querySelectorAll("button")) button.hidden = !hasButtons;
    },
    remove() {
      // A button that goes would drop the keyboard's place.
      if (element?.contains(document.activeElement)) box.focus();
      element?.remove();
    },
  };

  function addElement(): HTMLElement {
    const copy = document.importNode(find("#draft-template", HTMLTemplateElement).content, true);
    find("q", HTMLElement, copy).textContent = text;
    find(".discard", HTMLElement, copy).addEventListener("click", dismiss);
    find(".put-back", HTMLElement, copy).addEventListener("click", () => {
      dismiss();
      // The two change places, so that neither text is lost or joined to the other.
      if (box.value !== "") newNote(box, box.value).show("Your other draft:", { hasButtons: true });
      box.value = text;
      box.focus();
    });
    return find("#drafts", HTMLElement).appendChild(find("div", HTMLElement, copy));
  }

  function dismiss(): void {
    note.isDealtWith = true;
    note.remove();
  }
  return note;
}

// Carries what was typed over the reload that follows a save. A draft waits, through pages that
// do not compile, until its own box is there again, at its own address.
import { betweenLoads } from "./between-loads.ts";

type Box = HTMLInputElement | HTMLTextAreaElement;

interface Draft {
  path: string;
  box: string;
  value: string;
  hasFocus: boolean;
}

const STORED_AS = "x-wire-drafts";
const SECRET = "[type=password], [autocomplete*=password], [autocomplete=one-time-code]";

const nameOf = (box: Box): string => box.id || `${box.form?.id} ${box.name}`;

/** Step 11's dialog asks for a moderator's code in a plain box, so nothing in a dialog is kept. */
function boxes(): Box[] {
  return [...document.querySelectorAll<Box>("input, textarea")].filter(
    (box) =>
      /^(text|textarea|search)$/.test(box.type) &&
      (box.id || box.name) &&
      !(box.readOnly || box.matches(SECRET) || box.closest("dialog")) &&
      !box.form?.querySelector(SECRET),
  );
}

/** The chat page keeps its own message box, since only it knows the text's room and author. */
function typed(): Draft[] {
  return boxes()
    .filter((box) => box.value !== box.defaultValue && !box.matches("[data-kept]"))
    .map((box) => ({
      path: location.pathname,
      box: nameOf(box),
      value: box.value,
      hasFocus: box === document.activeElement,
    }));
}

/**
 * Gives the function to call at a save. Only a save keeps anything, since a page that reloads itself
 * by mistake must look as it would alone.
 */
export function keepDrafts(): () => void {
  let isSaved = false;
  const left = betweenLoads(STORED_AS, () => {
    const now = isSaved ? typed() : [];
    const keyOf = ({ path, box }: Draft): string => JSON.stringify([path, box]);
    const rest = [...waiting].filter((old) => !now.some((draft) => keyOf(draft) === keyOf(old)));
    return JSON.stringify([...rest, ...now]);
  });
  const waiting = new Set<Draft>(JSON.parse(left ?? "[]"));

  function put(draft: Draft): void {
    if (draft.path !== location.pathname) return;
    const box = boxes().find((each) => nameOf(each) === draft.box);
    if (!box) return;
    waiting.delete(draft);
    if (box === document.activeElement && box.value !== box.defaultValue) return;
    box.value = draft.value;
    box.dispatchEvent(new Event("change", { bubbles: true }));
    if (draft.hasFocus) box.focus();
  }

  addEventListener("DOMContentLoaded", () => {
    if (waiting.size === 0) return;
    const look = (): void => waiting.forEach(put);
    new MutationObserver(look).observe(document, { subtree: true, childList: true });
    look();
  });
  return () => {
    isSaved = true;
  };
}

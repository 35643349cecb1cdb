// Carries what was typed over the reload that follows a save. A draft waits, through pages that
// do not compile, until its own box is there again, at its own address and in its own room.
import { betweenLoads } from "./between-loads.ts";

type Box = HTMLInputElement | HTMLTextAreaElement;

interface Draft {
  path: string;
  box: string;
  /** A name belongs to no room. */
  room?: string;
  value: string;
  hasFocus: boolean;
}

const STORED_AS = "x-wire-drafts";
const SECRET = "[type=password], [autocomplete*=password], [autocomplete=one-time-code]";

/** Part two's pages keep their room in the address. */
const roomShown = (): string => new URLSearchParams(location.search).get("room") ?? "";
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

function typed(): Draft[] {
  return boxes()
    .filter(({ value, defaultValue }) => value !== defaultValue)
    .map((box) => ({
      path: location.pathname,
      box: nameOf(box),
      room: box.id === "user" ? undefined : roomShown(),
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
    const keyOf = ({ path, box, room }: Draft): string => JSON.stringify([path, box, room]);
    const rest = [...waiting].filter((old) => !now.some((draft) => keyOf(draft) === keyOf(old)));
    return JSON.stringify([...rest, ...now]);
  });
  const waiting = new Set<Draft>(JSON.parse(left ?? "[]"));

  function put(draft: Draft): void {
    if (draft.path !== location.pathname || (draft.room ?? roomShown()) !== roomShown()) return;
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

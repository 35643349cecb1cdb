// Carries what was typed over the reload that follows a save. A draft waits, through pages that
// do not compile, until its own box is there again, at its own address and in its own room.
import { LOBBY } from "../../../chat/calls/messages.ts";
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

/** Part two's pages have a bar of rooms, and always begin in the lobby. */
const roomShown = (): string =>
  document.querySelector("#rooms [aria-current]")?.textContent ?? LOBBY;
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

function typedIn(room: string): Draft[] {
  return boxes()
    .filter(({ value, defaultValue }) => value !== defaultValue)
    .map((box) => ({
      path: location.pathname,
      box: nameOf(box),
      room: box.id === "user" ? undefined : room,
      value: box.value,
      hasFocus: box === document.activeElement,
    }));
}

/** Asks for a room as a person would, once the page can. Says whether it has. */
function goTo(room: string): boolean {
  const box = document.querySelector<HTMLInputElement>("#room-form #room");
  if (!box || !document.querySelector("#connection[data-state=connected]")) return false;
  const { value } = box;
  box.value = room;
  box.form?.requestSubmit();
  box.value = value;
  return true;
}

/**
 * Gives the function to call at a save. Only a save keeps anything, since a page that reloads itself
 * by mistake must look as it would alone.
 */
export function keepDrafts(): () => void {
  // While the next page loads, this one may reconnect, be refused its room, and show the lobby.
  let savedIn: string | undefined;
  const left = betweenLoads(STORED_AS, () => {
    const waiting = drafts.filter((draft) => !placed.has(draft));
    if (savedIn === undefined) return JSON.stringify({ drafts: waiting, room });
    const now = typedIn(savedIn);
    const keyOf = ({ path, box, room }: Draft): string => JSON.stringify([path, box, room]);
    const rest = waiting.filter((old) => !now.some((draft) => keyOf(draft) === keyOf(old)));
    return JSON.stringify({ drafts: [...rest, ...now], room: room === LOBBY ? savedIn : room });
  });
  let { drafts = [], room = LOBBY }: { drafts?: Draft[]; room?: string } = JSON.parse(left ?? "{}");
  const placed = new Map<Draft, Box>();

  function put(draft: Draft): void {
    const box = boxes().find((each) => nameOf(each) === draft.box);
    if (!box) return;
    placed.set(draft, box);
    if (box === document.activeElement && box.value !== box.defaultValue) return;
    box.value = draft.value;
    box.dispatchEvent(new Event("change", { bubbles: true }));
    if (draft.hasFocus) box.focus();
  }

  /** The page has left the draft's room, as it does when the server refuses that room. */
  function takeBack(draft: Draft, box: Box): void {
    if (box.value === draft.value) box.value = "";
    else drafts = drafts.filter((other) => other !== draft);
    placed.delete(draft);
  }

  function look(): void {
    if (room !== LOBBY && goTo(room)) room = LOBBY;
    const belongs = (draft: Draft): boolean =>
      draft.path === location.pathname && (draft.room ?? roomShown()) === roomShown();
    for (const [draft, box] of placed) if (!belongs(draft)) takeBack(draft, box);
    for (const draft of drafts) if (belongs(draft) && !placed.has(draft)) put(draft);
  }

  addEventListener("DOMContentLoaded", () => {
    if (drafts.length === 0 && room === LOBBY) return;
    const attributeFilter = ["aria-current", "data-state"];
    new MutationObserver(look).observe(document, {
      subtree: true,
      childList: true,
      attributeFilter,
    });
    look();
  });
  return () => {
    savedIn ??= roomShown();
  };
}

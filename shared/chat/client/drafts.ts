// This file runs in the browser. It keeps all that was typed and not sent, each text with its room.
// Only this file writes in the message box, and only a text of the room that is shown.
import { LOBBY } from "../calls/messages.ts";
import { chatControls } from "../page.ts";
import { type Note, noteList } from "./draft-notes.ts";
import { looksPrivate } from "./room-name.ts";
import { readFromTab, storeInTab } from "./tab-storage.ts";

interface Kept {
  text: string;
  room: string;
  /** In a private room, the account that typed it. Nobody else in this tab is shown it. */
  author?: string;
  /** One that was "left" waits unseen for its room. The last four are shown above the box. */
  state: "sending" | "left" | "refused" | "unsure" | "stranded" | "swapped";
}

const WORDS: Partial<Record<Kept["state"], string>> = {
  refused: "Not sent",
  unsure: "This may not have arrived",
  stranded: "Your draft",
  swapped: "Your other draft",
};
const STORED_AS = "chat-drafts";

const box = chatControls().messageBox;
const showNotes = noteList("Discard");
let { account, kept } = readFromTab<{ account?: string; kept: Kept[] }>(STORED_AS, { kept: [] });
let room = LOBBY;

const isMine = ({ author }: Kept): boolean => author === undefined || author === account;
const isHere = (draft: Kept): boolean => isMine(draft) && draft.room === room;

/** Brings back what this tab had before it was loaded again, and stores each change from now on. */
export function keepDrafts(): void {
  for (const draft of kept) if (draft.state === "sending") draft.state = "unsure";
  box.addEventListener("input", store);
  fillBox();
}

/** A person who did not choose to leave may not get back in, so their text stays in sight. */
export function changeDraftRoom(next: string, { isForced = false } = {}): void {
  emptyBox(isForced ? "stranded" : "left");
  room = next;
  fillBox();
}

export function changeDraftAccount(next: string | undefined): void {
  if (next === account) return;
  emptyBox("left");
  account = next;
  fillBox();
}

/** Empties the box. Call the result when the send is over, with what went wrong if anything did. */
export function startSending(): (failure?: "refused" | "unsure") => void {
  const draft = emptyBox("sending");
  store();
  return (failure) => {
    if (!failure) forget(draft);
    else if (isHere(draft) && box.value === "") putBack(draft);
    else draft.state = failure;
    draw();
  };
}

function fromBox(state: Kept["state"]): Kept {
  return { text: box.value, room, author: looksPrivate(room) ? account : undefined, state };
}

function emptyBox(state: Kept["state"]): Kept {
  const draft = fromBox(state);
  if (draft.text !== "") kept.push(draft);
  box.value = "";
  return draft;
}

function fillBox(): void {
  for (const draft of kept.filter((each) => each.state === "left" && isHere(each))) putBack(draft);
  draw();
}

/** The two change places, so that neither text is lost or joined to the other. */
function putBack(draft: Kept): void {
  forget(draft);
  emptyBox("swapped");
  box.value = draft.text;
}

function forget(draft: Kept): void {
  kept = kept.filter((other) => other !== draft);
}

function draw(): void {
  const notes = new Map<Kept, Note>();
  for (const draft of kept.filter((each) => isMine(each) && WORDS[each.state])) {
    const act = (action: typeof forget) => () => {
      action(draft);
      draw();
      box.focus();
    };
    notes.set(draft, {
      words: `${WORDS[draft.state]}${isHere(draft) ? "" : ` in ${draft.room}`}:`,
      text: draft.text,
      putBack: isHere(draft) ? act(putBack) : undefined,
      discard: act(forget),
    });
  }
  showNotes(notes);
  store();
}

function store(): void {
  storeInTab(STORED_AS, { account, kept: box.value === "" ? kept : [...kept, fromBox("left")] });
}

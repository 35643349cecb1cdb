// This file runs in the browser. It keeps all that was typed and not sent, in both parts of the
// workbook and through a reload. Only this file writes in the message box, and only a text of the
// room that is shown and of the person who is there.
import { showProblem } from "./chat-parts.ts";
import { type Note, noteList } from "./draft-notes.ts";
import { newKey } from "./new-key.ts";
import { readFromTab, storeInTab } from "./tab-storage.ts";

/** What the page says of a text that waits above the box. */
const WORDS = {
  slow: "Still sending",
  stuck: "No answer yet, but it may have arrived",
  refused: "Not sent",
  unsure: "This may not have arrived",
  stranded: "Your draft",
  swapped: "Your other draft",
};

export interface Kept {
  text: string;
  room: string;
  /** The account that typed it. Nobody else in this tab is shown it. */
  author?: string;
  /** The seconds that step 13's "Send later" says for it. Empty for now. */
  delay?: string;
  /** A late message that is sent again has the same key. */
  key?: string;
  /** One that was "left" waits unseen for its room. */
  state: "left" | "sending" | keyof typeof WORDS;
  /** Why its send failed. */
  reason?: string;
}

const STORED_AS = "chat-texts";

let box: HTMLInputElement;
let kept: Kept[] = [];
/** The last text that was put back in the box. */
let returned: Kept | undefined;
/** Part one has no rooms, and part two begins in this one. */
let room = "lobby";
/** Unknown after a reload until the server has said, since the cookie may have changed. */
let account: string | undefined;
const showNotes = noteList("Discard");

/** Each is called after a change, with all that is kept. */
export const draftHooks: ((kept: Kept[]) => void)[] = [];

export const isMine = ({ author }: Kept): boolean => author === undefined || author === account;
export const isHere = (draft: Kept): boolean => isMine(draft) && draft.room === room;
const isOnItsWay = ({ state }: Kept): boolean => ["sending", "slow", "stuck"].includes(state);
const delayBox = () => document.querySelector<HTMLSelectElement>("#delay");

/** Brings back what this tab had before it was loaded again, and stores each change from now on. */
export function keepDrafts(messageBox: HTMLInputElement): void {
  box = messageBox;
  kept = readFromTab<Kept[]>(STORED_AS, []);
  for (const draft of kept.filter(isOnItsWay)) draft.state = "unsure";
  // A learner's code may write in the box, which fires no "input".
  for (const event of ["input", "pagehide"]) addEventListener(event, store);
  fillBox();
}

/** A person who did not choose to leave may not get back in, so their text stays in sight. */
export function changeDraftRoom(next: string, { isForced = false } = {}): void {
  // The reason leaves with its text.
  if (failedInBox() && !isForced) showProblem("");
  emptyBox(isForced ? "stranded" : "left");
  room = next;
  fillBox();
}

/** An account's texts wait unseen until it is back. A guest's go to the account that signs in. */
export function changeDraftAccount(next: string | undefined): void {
  if (next === account) return;
  if (account !== undefined) emptyBox("left");
  for (const draft of kept) draft.author ??= next;
  account = next;
  fillBox();
}

/** Empties the box, and keeps its text until `finishSending`. */
export function startSending(): Kept {
  const draft = Object.assign(emptyBox("sending"), { state: "sending", reason: undefined });
  if (draft.delay) draft.key ??= newKey();
  draw();
  return draft;
}

export function showDelayed(draft: Kept, state: "slow" | "stuck"): void {
  draft.state = state;
  draw();
}

/** The text of a failed send goes back in the box, or above it if the box is in use. */
export function finishSending(draft: Kept, failure?: "refused" | "unsure", reason?: string): void {
  // The person may have taken it back, or thrown it away.
  if (!kept.includes(draft)) return;
  if (failure) Object.assign(draft, { state: failure, reason });
  if (!failure) forget(draft);
  else if (isHere(draft) && box.value === "") putBack(draft);
  draw();
}

/** For a reason that is known only after the failure. */
export function explain(draft: Kept, reason: string | undefined): void {
  draft.reason = reason;
  draw();
}

/** Takes the warning away, unless it is about the text in the box, which is still not sent. */
export function clearProblem(): void {
  if (!failedInBox()) showProblem("");
}

function failedInBox(): Kept | undefined {
  if (returned?.text !== box?.value) return undefined;
  return returned?.state === "refused" || returned?.state === "unsure" ? returned : undefined;
}

/** A failed text stays marked as one until it is changed or sent again. */
function fromBox(state: Kept["state"]): Kept {
  const [failed, delay] = [failedInBox(), delayBox()?.value];
  const key = failed?.delay === delay ? failed?.key : undefined;
  return { text: box.value, state, ...failed, room, author: account, delay, key };
}

function emptyBox(state: Kept["state"]): Kept {
  const draft = fromBox(state);
  if (draft.text !== "") kept.push(draft);
  fillWith(undefined);
  return draft;
}

function fillWith(draft: Kept | undefined): void {
  returned = draft;
  box.value = draft?.text ?? "";
  const select = delayBox();
  if (select) select.value = draft?.delay ?? "";
}

function fillBox(): void {
  for (const draft of kept.filter((each) => each.state === "left" && isHere(each))) putBack(draft);
  draw();
}

/** The two change places, so that neither text is lost or joined to the other. */
function putBack(draft: Kept): void {
  forget(draft);
  emptyBox("swapped");
  fillWith(draft);
}

function forget(draft: Kept): void {
  kept = kept.filter((other) => other !== draft);
}

function draw(): void {
  const notes = new Map<Kept, Note>();
  for (const draft of kept.filter(isMine)) {
    const { state, reason, text } = draft;
    if (state === "left" || state === "sending") continue;
    const act = (action: typeof forget) => () => {
      action(draft);
      draw();
      box.focus();
    };
    const where = isHere(draft) ? "" : ` in ${draft.room}`;
    notes.set(draft, {
      words: `${WORDS[state]}${where}${reason ? `. ${reason}` : ":"}`,
      text,
      putBack: state !== "slow" && isHere(draft) ? act(putBack) : undefined,
      discard: state !== "slow" ? act(forget) : undefined,
    });
  }
  showNotes(notes);
  for (const hook of draftHooks) hook(kept);
  store();
}

function store(): void {
  storeInTab(STORED_AS, box.value === "" ? kept : [...kept, fromBox("left")]);
}

// Looks after a person's text from the press of Send until the server has it. A step calls
// `finish` and `showProblem` in either order, and this file puts the text and its reason together.
import * as parts from "./chat-parts.ts";
import { find } from "./find.ts";
import {
  clearProblem,
  explain,
  finishSending,
  type Kept,
  keepDrafts,
  showDelayed,
  startSending,
} from "./kept-texts.ts";

const SLOW_MS = 1000;
const STUCK_MS = 10_000;
const NOT_SENT = /^Not sent\.\s*/;

export interface Draft {
  /** What was in the message box. */
  text: string;
  /** Call it when the send is over. After `false`, the person gets their text back. */
  finish(sent: boolean): void;
}

/** What is known of the last failure. Each half waits here for the other. */
let failure: { reason?: string; draft?: Kept } = {};
/** The status of the reply to the last POST, or 0 if it has had none. */
let status = 0;
/** Part two takes no draft from here, and its POSTs are not messages. */
let hasTaken = false;

/** A step passes on only a reply's words, and they do not tell a refusal from a lost reply. */
function watchPosts(): void {
  const plainFetch = fetch;
  window.fetch = (input, init) => {
    if (init?.method?.toUpperCase() !== "POST") return plainFetch(input, init);
    status = 0;
    return plainFetch(input, init).then((response) => {
      status = response.status;
      return response;
    });
  };
}

/** The first call also brings back what this tab had typed before a reload. */
export function chatControls(): parts.ChatControls {
  const controls = parts.chatControls();
  if (controls.messageBox.dataset.kept === undefined) {
    // `npm run step` carries the other boxes over a save, and leaves a marked one alone.
    controls.messageBox.dataset.kept = "";
    keepDrafts(controls.messageBox);
    watchPosts();
  }
  return controls;
}

/** Empties the message box, and gives what was in it. If the send is slow, the page says so. */
export function takeDraft(): Draft {
  chatControls();
  const draft = startSending();
  [failure, status, hasTaken] = [{}, 0, true];
  let timer = setTimeout(() => {
    showDelayed(draft, "slow");
    timer = setTimeout(() => showDelayed(draft, "stuck"), STUCK_MS - SLOW_MS);
  }, SLOW_MS);

  function finish(sent: boolean): void {
    clearTimeout(timer);
    const kind = status >= 400 && status < 500 ? "refused" : "unsure";
    finishSending(draft, sent ? undefined : kind, failure.reason);
    if (!sent) failure = "reason" in failure ? {} : { draft };
  }
  return { text: draft.text, finish };
}

/** Shows a line above the message box. The empty text takes it away. */
export function showProblem(text: string): void {
  // A proxy gives these two when the server's own reply does not come.
  const isLost = status === 502 || status === 504;
  if (isLost && (hasTaken || NOT_SENT.test(text))) showNoAnswer();
  else if (text === "") clearProblem();
  else {
    parts.showProblem(text);
    noteReason(find("#problem", HTMLElement).textContent?.replace(NOT_SENT, ""));
  }
}

/** Says that a request got no answer. Only the reply may be lost, so it may have arrived. */
export function showNoAnswer(): void {
  status = 0;
  parts.showNoAnswer();
  noteReason(undefined);
}

function noteReason(reason: string | undefined): void {
  if (failure.draft) explain(failure.draft, reason);
  failure = failure.draft ? {} : { reason };
}

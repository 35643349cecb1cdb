// This file runs in the browser.
import { CallError } from "../calls/call-error.ts";
import { PAGE_SIZE } from "../calls/messages.ts";
import { find } from "../find.ts";
import type { Client } from "./client.ts";
import { addMarkup } from "./markup.ts";
import { showFailure } from "./view.ts";

const MARKUP = `
<div id="call-bar">
  <output id="last-call" aria-label="Last call" aria-live="off">No calls yet</output>
  <button type="button" id="round-trip">Call me back</button>
  <button type="button" id="count">Count messages</button>
</div>`;

const STYLE = `
#call-bar {
  display: flex; flex-wrap: wrap; align-items: center; justify-content: end; gap: 0.3rem 0.5rem;
  padding: 0.45rem var(--side); border-bottom: 1px solid var(--line);
  color: var(--quiet); font-size: 0.8rem;
}
#call-bar output { flex: 1 1 11rem; font-variant-numeric: tabular-nums; }
#call-bar button {
  min-height: 1.9rem; padding: 0 0.7rem; border-color: var(--line); border-radius: 1rem;
  background: var(--bubble); color: var(--text);
}
@media (max-width: 34rem), (max-height: 34rem) {
  #call-bar { gap: 0.1rem 0.25rem; padding-block: 0.25rem; font-size: 0.7rem; }
  #call-bar output { flex-basis: 16rem; }
  #call-bar button { min-height: 1.6rem; padding: 0 0.4rem; }
}`;

/** The page makes these all the time, and they would hide the calls that a person makes. */
const UNSHOWN = ["ping", "set-presence"];

/** A line that shows how the last call ended, and two buttons that make one. */
export function callBar(client: Client): void {
  addMarkup("afterend", ".chat header", MARKUP, STYLE);
  const line = find("#last-call", HTMLOutputElement);
  client.methods.set("ping", () => "pong");

  client.use(async (call, next) => {
    if (UNSHOWN.includes(call.method)) return next(call);
    const started = Date.now();
    line.value = `${call.method}: waiting…`;
    try {
      const result = await next(call);
      line.value = `${call.method}: ok, ${Date.now() - started} ms`;
      return result;
    } catch (error) {
      line.value = `${call.method}: ${error instanceof CallError ? error.code : "failed"}`;
      throw error;
    }
  });

  find("#round-trip", HTMLButtonElement).addEventListener("click", () => {
    client.call("round-trip").then((ms) => {
      line.value = `The server called this page: ${ms} ms`;
    }, showFailure);
  });
  find("#count", HTMLButtonElement).addEventListener("click", () => {
    client.call("history", { room: client.room }).then((history) => {
      const count = Object(history).messages?.length;
      // From step 12 on, one call gives one page, and a full page may have more before it.
      line.value = `Messages in the history: ${count}${count === PAGE_SIZE ? " or more" : ""}`;
    }, showFailure);
  });
}

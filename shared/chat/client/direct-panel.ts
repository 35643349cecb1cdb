// This file runs in the browser. It has step 15's markup, and makes no call.
import { find } from "../find.ts";
import { me, meHooks } from "./account.ts";
import { addMarkup } from "./markup.ts";

const BUTTON = `<button type="button" id="direct">Direct <span id="direct-unread"></span></button>`;

const DIALOG = `
<dialog id="direct-dialog" aria-labelledby="direct-title">
  <div class="top">
    <h2 id="direct-title">Direct messages</h2>
    <button type="button" id="direct-read" hidden>Mark as read</button>
    <button type="button" id="direct-close">Close</button>
  </div>
  <div id="direct-history" role="group" aria-labelledby="direct-title" tabindex="0">
    <ol id="direct-list" aria-live="polite"></ol>
  </div>
  <p id="direct-problem" role="alert"></p>
  <p id="direct-guest">Sign in to write to somebody.</p>
  <form id="direct-form" hidden>
    <label>To <input id="direct-to" autocomplete="off" required></label>
    <label>Direct message <input id="direct-text" autocomplete="off" required></label>
    <button>Send privately</button>
  </form>
</dialog>
<template id="direct-template">
  <li><b><bdi class="from"></bdi> to <bdi class="to"></bdi></b> <p class="said" dir="auto"></p></li>
</template>`;

const STYLE = `
#direct { min-height: 2rem; padding: 0 0.7rem; border-radius: 1rem; font-size: 0.85rem; font-weight: 600; white-space: nowrap; }
#direct-unread:not(:empty) { padding: 0 0.4rem; border-radius: 1rem; background: var(--accent); color: var(--on-accent); }
#direct-dialog {
  width: min(36rem, 94vw); padding: 1.25rem; border: 1px solid var(--line); border-radius: 1.1rem;
  background: var(--card); color: var(--text);
}
#direct-dialog::backdrop { background: #0e122088; }
#direct-dialog .top { display: flex; flex-wrap: wrap; align-items: center; gap: 0.4rem; }
#direct-dialog h2 { margin: 0 auto 0 0; font-size: 1.1rem; }
#direct-dialog button { padding: 0 0.8rem; font-weight: 600; }
#direct-dialog .top button { min-height: 2rem; border-color: var(--line); font-size: 0.85rem; }
/* Turned round, it stays scrolled to the newest message. */
#direct-history { display: flex; flex-direction: column-reverse; height: min(18rem, 40vh); margin: 0.8rem 0; overflow-y: auto; }
#direct-list { margin: 0; padding: 0; list-style: none; overflow-wrap: anywhere; }
#direct-list li {
  width: fit-content; max-width: 85%; margin-top: 0.4rem; padding: 0.4rem 0.8rem;
  border-radius: 0.8rem; background: var(--bubble);
}
#direct-list li.sent { margin-left: auto; background: var(--glow); }
#direct-list b { color: var(--quiet); font-size: 0.8rem; }
#direct-problem { color: var(--bad); font-size: 0.9rem; }
#direct-problem:not(:empty) { margin-bottom: 0.4rem; }
#direct-form:not([hidden]) { display: flex; flex-wrap: wrap; align-items: end; gap: 0.5rem 0.4rem; }
#direct-form label { flex: 1 1 6.5rem; }
#direct-form label + label { flex: 3 1 7.5rem; }
#direct-form input { color: var(--text); font-size: 1rem; font-weight: 400; }
#direct-form button { border: 0; background: var(--accent); color: var(--on-accent); }`;

/** The elements that show one message. */
export interface DirectItem {
  element: HTMLLIElement;
  from: HTMLElement;
  to: HTMLElement;
  text: HTMLElement;
}

export interface DirectPanel {
  list: HTMLOListElement;
  /** An empty item. It shows once you add its `element` to `list`. */
  newItem(): DirectItem;
  form: HTMLFormElement;
  toBox: HTMLInputElement;
  messageBox: HTMLInputElement;
  /** Shows an error's message above the form. The empty text takes it away. */
  showProblem(error: unknown): void;
  /** The count on the Direct button. */
  unread: HTMLElement;
  readButton: HTMLButtonElement;
}

/** Adds the Direct button and its dialog to the page, and gives their parts. Call it once. */
export function directPanel(): DirectPanel {
  addMarkup("beforebegin", "#account", BUTTON, STYLE);
  addMarkup("beforeend", "main", DIALOG);
  const dialog = find("#direct-dialog", HTMLDialogElement);
  const panel: DirectPanel = {
    list: find("#direct-list", HTMLOListElement),
    newItem,
    form: find("#direct-form", HTMLFormElement),
    toBox: find("#direct-to", HTMLInputElement),
    messageBox: find("#direct-text", HTMLInputElement),
    showProblem(error) {
      find("#direct-problem", HTMLElement).textContent = `${Object(error).message ?? error}`;
    },
    unread: find("#direct-unread", HTMLElement),
    readButton: find("#direct-read", HTMLButtonElement),
  };
  find("#direct", HTMLButtonElement).addEventListener("click", () => dialog.showModal());
  find("#direct-close", HTMLButtonElement).addEventListener("click", () => dialog.close());

  markSent(panel.list);

  document.addEventListener("signed-out", () => panel.form.reset());
  meHooks.push(() => {
    const isGuest = me.id === undefined;
    panel.form.hidden = panel.readButton.hidden = panel.list.hidden = isGuest;
    find("#direct-guest", HTMLElement).hidden = !isGuest;
    panel.showProblem("");
  });
  return panel;
}

/** Sets a person's own messages apart from those that they got. */
function markSent(list: HTMLOListElement): void {
  new MutationObserver(() => {
    for (const item of list.children) {
      item.classList.toggle("sent", item.querySelector(".from")?.textContent === me.id);
    }
  }).observe(list, { childList: true, subtree: true });
}

function newItem(): DirectItem {
  const copy = document.importNode(find("#direct-template", HTMLTemplateElement).content, true);
  return {
    element: find("li", HTMLLIElement, copy),
    from: find(".from", HTMLElement, copy),
    to: find(".to", HTMLElement, copy),
    text: find(".said", HTMLElement, copy),
  };
}

// This file runs in the browser.
import { me, meHooks } from "./account.ts";
import type { Client } from "./client.ts";
import { addMarkup } from "./markup.ts";
import { rowHooks, showFailure } from "./view.ts";

const STYLE = `
.registered { margin-left: 0.25rem; color: var(--good); font-weight: 700; }
#messages .reactions .delete {
  width: auto; padding: 0 0.6rem; border-radius: 1rem; color: var(--quiet); font-size: 0.8rem;
}`;

/** Marks the messages of people who have signed in, and offers Delete to those who may use it. */
export function messageRights(client: Client): void {
  addMarkup("beforeend", "main", "", STYLE);

  function offer(button: HTMLElement): void {
    button.hidden = me.role !== "moderator" && (!me.id || button.dataset.author !== me.id);
  }
  meHooks.push(() => document.querySelectorAll<HTMLElement>(".delete").forEach(offer));

  rowHooks.push((row, { id, authorId }) => {
    if (authorId !== undefined) {
      const mark = '<span class="registered" role="img" aria-label="Signed in">✓</span>';
      row.user.insertAdjacentHTML("afterend", mark);
    }
    const button = row.reactions.appendChild(document.createElement("button"));
    Object.assign(button, { type: "button", className: "delete", textContent: "Delete" });
    Object.assign(button.dataset, { author: authorId ?? "", once: "" });
    button.addEventListener("click", () =>
      client.call("delete-message", { id }).catch(showFailure),
    );
    offer(button);
  });
}

// Leads a person who has scrolled up back to the newest message.
import { find } from "./find.ts";

/** The padding under the last message. Within it, all of that message is in view. */
const SLACK_PX = 16;

export function signalNewMessages(history: HTMLElement, list: HTMLElement): void {
  const button = find("#new-messages", HTMLButtonElement);
  let [unseen, length, last] = [0, list.childElementCount, list.lastElementChild];

  // The column is reversed, so scrollTop is 0 at its end, and negative above that.
  const isScrolledUp = (): boolean => history.scrollTop < -SLACK_PX;

  function draw(): void {
    if (!isScrolledUp()) unseen = 0;
    // A button that hides would drop the keyboard's place.
    if (unseen === 0 && document.activeElement === button) history.focus();
    button.hidden = unseen === 0;
    if (unseen > 0) button.textContent = `${unseen} new ${unseen === 1 ? "message" : "messages"}`;
  }

  function goToEnd(): void {
    history.scrollTop = 0;
    draw();
  }

  // It counts growth, since a page may draw every row again. Earlier messages leave the end alone.
  new MutationObserver(() => {
    if (list.lastElementChild !== last) {
      unseen = Math.max(0, unseen + list.childElementCount - length);
    }
    [length, last] = [list.childElementCount, list.lastElementChild];
    draw();
  }).observe(list, { childList: true });

  history.addEventListener("scroll", draw);
  button.addEventListener("click", goToEnd);
  find("#composer", HTMLFormElement).addEventListener("submit", goToEnd);
}

// Helps a person find their way in a long list of messages.
import { find } from "./find.ts";

const CONTROLS = "button, a[href]";
/** The padding under the last message. Within it, all of that message is in view. */
const SLACK_PX = 16;

/** Tab stops at the buttons of one message in view, and the arrow keys lead to the others. */
export function addListKeys(history: HTMLElement, list: HTMLElement): void {
  const usableRows = (): Element[] => [...list.children].filter((row) => usableIn(row).length > 0);
  const focusedRow = (): Element | undefined =>
    [...list.children].find((row) => row.contains(document.activeElement));

  /** The browser scrolls to what gets the focus, so Tab must not stop at anything else. */
  function endsInView(element: Element): boolean {
    const frame = history.getBoundingClientRect();
    const { bottom } = element.getBoundingClientRect();
    return bottom > frame.top && bottom <= frame.bottom;
  }

  // The stops are chosen as Tab goes down, so it does not matter how a page adds or changes rows.
  document.addEventListener("keydown", ({ key }) => {
    if (key !== "Tab") return;
    const focused = focusedRow();
    const row = focused && endsInView(focused) ? focused : usableRows().findLast(endsInView);
    for (const control of history.querySelectorAll<HTMLElement>(CONTROLS)) {
      const isStop = list.contains(control) ? row?.contains(control) : endsInView(control);
      control.tabIndex = isStop ? 0 : -1;
    }
  });

  list.addEventListener("keydown", (event) => {
    const [from, { key, target }] = [focusedRow(), event];
    if (!from || !(target instanceof HTMLElement) || !target.matches(CONTROLS)) return;
    if (event.altKey || event.ctrlKey || event.metaKey || event.shiftKey) return;
    const rows = usableRows();
    const at = rows.indexOf(from);
    const index = { ArrowUp: at - 1, ArrowDown: at + 1, Home: 0, End: rows.length - 1 }[key];
    const to = index === undefined ? undefined : rows[index];
    if (!to) return;
    event.preventDefault();
    const controls = usableIn(to);
    (controls[usableIn(from).indexOf(target)] ?? controls[0]).focus({ preventScroll: true });
    to.scrollIntoView({ block: "nearest" });
  });
}

function usableIn(row: Element): HTMLElement[] {
  return [...row.querySelectorAll<HTMLElement>(CONTROLS)].filter(
    (control) => !control.matches(":disabled") && control.getClientRects().length > 0,
  );
}

/** Leads a person who has scrolled up back to the newest message. */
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

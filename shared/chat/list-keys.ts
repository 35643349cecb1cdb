// Tab stops at the buttons of one message only, and the arrow keys lead to those of the others.

const CONTROLS = "button, a[href]";

export function addListKeys(history: HTMLElement, list: HTMLElement): void {
  const usableRows = (): Element[] => [...list.children].filter((row) => usableIn(row).length > 0);
  const focusedRow = (): Element | undefined =>
    [...list.children].find((row) => row.contains(document.activeElement));

  function lowestRowInView(): Element | undefined {
    const { bottom } = history.getBoundingClientRect();
    const rows = usableRows();
    return rows.findLast((row) => row.getBoundingClientRect().bottom <= bottom) ?? rows[0];
  }

  // The stops are chosen as Tab goes down, so it does not matter how a page adds or changes rows.
  document.addEventListener("keydown", ({ key }) => {
    if (key !== "Tab") return;
    const row = focusedRow() ?? lowestRowInView();
    for (const control of list.querySelectorAll<HTMLElement>(CONTROLS)) {
      control.tabIndex = row?.contains(control) ? 0 : -1;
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

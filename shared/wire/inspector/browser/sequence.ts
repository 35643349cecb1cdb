// Draws the sequence diagram. A row that has not changed keeps its element, and so its focus.
import { find } from "../../../chat/find.ts";
import type { View } from "../protocol.ts";
import { drawHead, drawRow, newItem, withServer } from "./rows.ts";

const scroller = find("#diagram", HTMLElement);
const heads = find("#lanes", HTMLElement);
const list = find("#rows", HTMLOListElement);
const drawn = new Map<number, { item: HTMLElement; from: string }>();
let following = true;
/** Where the diagram was last scrolled to. Only a move up from there is the reader's own. */
let top = 0;

const isRowChosen = (): boolean => list.querySelector("[aria-current]") !== null;

scroller.addEventListener("scroll", () => {
  const isAtEnd = scroller.scrollHeight - scroller.scrollTop - scroller.clientHeight < 40;
  // While a row is chosen, the browser scrolls to keep it in place. Letting it go must undo that.
  if (!isRowChosen()) following = isAtEnd || (following && scroller.scrollTop >= top);
  top = scroller.scrollTop;
});

export function drawSequence({ lanes: pages, rows }: View): void {
  const lanes = withServer(pages);
  scroller.style.setProperty("--lanes", `${lanes.length}`);
  heads.replaceChildren(...lanes.map((lane) => drawHead(lane, rows.at(-1)?.lines ?? {})));

  const follows = following && !isRowChosen();
  // When old rows go, a browser scrolls up to keep the rest in place. Only a reader wants that.
  scroller.style.overflowAnchor = follows ? "none" : "auto";

  const kept = new Set(rows.map(({ id }) => id));
  for (const [id, { item }] of drawn) if (!kept.has(id) && drawn.delete(id)) item.remove();
  const order = lanes.map(({ id }) => id).join();
  let next = list.firstElementChild;
  for (const [i, row] of rows.entries()) {
    const before = (rows[i - 1] ?? row).lines;
    const from = JSON.stringify([row, before, order]);
    const { item = newItem(row), from: was } = drawn.get(row.id) ?? {};
    if (from !== was) drawRow(item, row, before, lanes);
    drawn.set(row.id, { item, from });
    if (item === next) next = item.nextElementSibling;
    else list.insertBefore(item, next);
  }
  if (!follows) return;
  scroller.scrollTop = scroller.scrollHeight;
  top = scroller.scrollTop;
}

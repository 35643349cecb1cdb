// A failure's diagram, in the inspector's rows. Each arrow opens to show what it carried.
import { detailsOf } from "../../../wire/inspector/browser/details.ts";
import { drawHead, drawRow, newItem, withServer } from "../../../wire/inspector/browser/rows.ts";
import { element } from "../../../wire/inspector/browser/text.ts";
import type { Drawing } from "../protocol.ts";

export function draw(holder: HTMLElement, { lanes: pages, rows }: Drawing): void {
  const lanes = withServer(pages);
  const items = rows.map((row, index) => {
    const item = newItem(row);
    drawRow(item, row, (rows[index - 1] ?? row).lines, lanes);
    const [button, { event }] = [item.querySelector("button"), row];
    if (!button || !event) return item;
    const details = element("div", "details", ...detailsOf(event, 3));
    const show = (isOpen: boolean): void => {
      button.setAttribute("aria-expanded", `${isOpen}`);
      details.hidden = !isOpen;
    };
    Object.assign(button, { tabIndex: 0, onclick: () => show(Boolean(details.hidden)) });
    show(false);
    item.append(details);
    return item;
  });
  const heads = element("div", "lanes", ...lanes.map((lane) => drawHead(lane, {})));
  holder.className = "diagram";
  holder.style.setProperty("--lanes", `${lanes.length}`);
  holder.replaceChildren(heads, element("ol", "rows", ...items));
}

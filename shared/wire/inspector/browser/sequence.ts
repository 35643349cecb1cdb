// Draws the sequence diagram. A row that has not changed keeps its element, and so its focus.
import { find } from "../../../chat/find.ts";
import type { Lane, Row, View } from "../protocol.ts";
import { element, showSize, showTime } from "./text.ts";

/** A reply that took this long says so, which is how a held poll shows its wait. */
const SLOW_MS = 500;
const SERVER: Lane = { id: "server", name: "server" };
const LINE_WORDS = { waiting: "waits for a reply", socket: "socket open", held: "socket held" };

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

function drawHead({ id, name, path, closed }: Lane, lines: Row["lines"]): HTMLElement {
  const state = closed ? "closed" : LINE_WORDS[lines[id]];
  const about = element("span", "", [path, state].filter(Boolean).join(" · "));
  const kind = id === SERVER.id ? "server" : closed ? "closed" : "";
  return element("div", `lane ${kind}`, element("b", "", name), about);
}

function drawArrow({ label, arrow }: Required<Row>, lanes: Lane[]): HTMLElement {
  const { lane, direction, kind, fate, bytes, waitedMs = 0 } = arrow;
  const [page, server] = [lanes.findIndex(({ id }) => id === lane), lanes.indexOf(SERVER)];
  const [from, to] = direction === "to-server" ? [page, server] : [server, page];
  const isCut = kind === "close" && fate === "failed";
  const words = element(
    "span",
    "words",
    element("span", "unseen", `${lanes[from].name} to ${lanes[to].name}: `),
    fate === "passed" ? "" : element("b", "", isCut ? "cut" : fate),
    " ",
    element("code", "", label),
    " ",
    waitedMs < SLOW_MS ? "" : element("i", "", `after ${(waitedMs / 1000).toFixed(1)} s`),
    " ",
    bytes > 0 && fate === "passed" ? element("small", "", showSize(bytes)) : "",
  );
  const shaft = element("span", `arrow ${kind} ${fate} ${from < to ? "right" : "left"}`, words);
  shaft.style.setProperty("--from", `${Math.min(from, to)}`);
  shaft.style.setProperty("--span", `${Math.abs(from - to)}`);
  return shaft;
}

function drawRow(item: HTMLElement, row: Row, before: Row["lines"], lanes: Lane[]): void {
  const lines = lanes.map(({ id }) =>
    element("span", "line", ...[before, row.lines].map((each) => element("span", each[id] ?? ""))),
  );
  const { arrow } = row;
  const content = arrow ? drawArrow({ ...row, arrow }, lanes) : element("span", "note", row.label);
  const holder = item.firstElementChild;
  holder?.replaceChildren(
    element("time", "", showTime(row.at)),
    element("span", "track", ...lines, content),
  );
}

function newItem({ id, arrow }: Row): HTMLElement {
  const holder = element(arrow ? "button" : "div", "row");
  if (arrow) Object.assign(holder, { value: id, tabIndex: -1 });
  return element("li", "", holder);
}

export function drawSequence({ lanes: pages, rows }: View): void {
  const lanes = [...pages.slice(0, 1), SERVER, ...pages.slice(1)];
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

// The heads and rows of a sequence diagram.
import type { Lane, Row } from "../protocol.ts";
import { element, showSize, showTime } from "./text.ts";

/** A reply that took this long says so, which is how a held poll shows its wait. */
const SLOW_MS = 500;
const SERVER: Lane = { id: "server", name: "server" };
const LINE_WORDS = { waiting: "waits for a reply", socket: "socket open", held: "socket held" };

/** The server stands after the first page. */
export const withServer = (pages: Lane[]): Lane[] => [
  ...pages.slice(0, 1),
  SERVER,
  ...pages.slice(1),
];

export function drawHead({ id, name, path, closed }: Lane, lines: Row["lines"]): HTMLElement {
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

export function drawRow(item: HTMLElement, row: Row, before: Row["lines"], lanes: Lane[]): void {
  const lines = lanes.map(({ id }) =>
    element("span", "line", ...[before, row.lines].map((each) => element("span", each[id] ?? ""))),
  );
  const { arrow } = row;
  const content = arrow ? drawArrow({ ...row, arrow }, lanes) : element("span", "note", row.label);
  const holder = item.firstElementChild;
  holder?.replaceChildren(
    element("time", "", showTime(row.at)),
    element("span", "track", element("span", "lines", ...lines), content),
  );
}

export function newItem({ id, arrow }: Row): HTMLElement {
  const holder = element(arrow ? "button" : "div", "row");
  if (arrow) Object.assign(holder, { value: id, tabIndex: -1 });
  return element("li", "", holder);
}

import stringWidth from "string-width";
import { headerOf, type WireEvent } from "./events.ts";

/** A remark between two arrows, such as what a person did or how much time passed. */
export interface Note {
  lane?: string;
  note: string;
}

/** What happened, as a terminal shows it, and as a page can draw it. */
export interface Diagram {
  text: string;
  story: (WireEvent | Note)[];
}

const WIDTH = 76;
const MAX_ENTRIES = 26;
const MAX_KEPT = 60;
const MAX_PAGES = 5;
/** What has no room on its arrow goes below it, in at most three rows of this width. */
const BELOW = WIDTH - 7;
const UUID = /\b([\da-f]{4})[\da-f]{4}(-[\da-f]{4}){3}-[\da-f]{12}/gi;
/** A field that holds null or a small number, such as a count, an id or a cursor. */
const COUNT = /"\w+":(null|-?[1-9]\d{0,8}\b)/g;
const graphemes = new Intl.Segmenter();

/** An event in words, split where a row may end. The last part is its body. */
function partsOf(event: WireEvent): string[] {
  const { kind, socket, status, frameType } = event;
  if (kind === "close") return [socket ? "socket" : "connection", " closed", ""];
  if (frameType === "binary") return [`(binary: ${event.bytes} bytes)`, ""];
  const isPage = event.body.startsWith("<") && headerOf(event, "content-type")?.includes("html");
  const body = ` ${isPage ? "a page" : oneLine(event.body)}`.trimEnd();
  if (kind === "request")
    return [socket ? "open socket" : event.method, ...` ${event.url}`.split(/(?=\?)/), body];
  if (kind === "response") return [status === 101 ? "101 open" : `${status}`, body];
  return frameType === "text" ? [body.trim() || '""'] : [`(${frameType})`, body];
}

export function describeEvent(event: WireEvent, width: number): string {
  return shorten(partsOf(event).join(""), width);
}

/** Of a long body that holds texts of `focus`: its command, those texts, and its counts. */
function gistOf(body: string, focus: string[]): string {
  const texts = [...new Set(focus)].filter((text) => text.trim() && body.includes(text));
  if (body.length <= BELOW || texts.length === 0) return body;
  const kept = [
    ...texts.map((text) => ({ text, index: body.indexOf(text) })),
    ...[...body.matchAll(COUNT)].map(({ 0: text, index }) => ({ text, index })),
  ].sort((a, b) => a.index - b.index);
  const command = /"command":\s*"([^"]*)"/.exec(body)?.[1];
  return `${command ? ` ${command}` : ""} …${kept.map(({ text }) => text).join("…")}…`;
}

/** The words on an arrow that has `room` columns for them, and the rows below it. */
function labelOf(event: WireEvent, room: number, focus: string[]): [string, string[]] {
  if (event.kind === "close" && event.fate === "failed") return ["cut", []];
  const mark = { passed: "", held: "held: ", failed: "lost: " }[event.fate];
  const parts = partsOf(event).map((part) => part.replace(UUID, "$1…"));
  const rest = [mark, ...parts.slice(0, -1), gistOf(parts.at(-1) ?? "", focus)];
  let label = "";
  while (rest.length > 0 && shorten(label + rest[0], room) === label + rest[0])
    label += rest.shift();
  return [label.trim() || "…", rowsOf(rest.join("").trim())];
}

/** A text that is too long loses its middle, since a list ends with what is newest. */
function rowsOf(text: string): string[] {
  const most = 3 * (BELOW - 1);
  const ends = text.length > 4 * most ? text.slice(0, 2 * most) + text.slice(-2 * most) : text;
  const cells = cellsOf(ends);
  if (cells.length > most) cells.splice(most / 2, cells.length - most + 2, "…");
  const rows: string[] = [];
  while (cells.length > 0)
    rows.push(cells.splice(0, cells[BELOW] === "" ? BELOW - 1 : BELOW).join(""));
  return rows;
}

function oneLine(text: string): string {
  return text.replace(/[\s\p{Cc}]+/gu, " ");
}

/** What each column of a terminal shows. The second column of a wide character is empty. */
function cellsOf(text: string): string[] {
  if (/^[ -~─│…]*$/.test(text)) return [...text];
  return [...graphemes.segment(text)].flatMap(({ segment }) =>
    Array.from({ length: stringWidth(segment) }, (_, i) => (i === 0 ? segment : "")),
  );
}

function shorten(text: string, width: number): string {
  const cells = cellsOf(text.slice(0, width * 4));
  if (cells.length <= width && text.length <= width * 4) return text;
  return `${cells.slice(0, cells[width - 1] === "" ? width - 2 : width - 1).join("")}…`;
}

function over(row: string, column: number, text: string): string {
  const [cells, added] = [cellsOf(row.padEnd(column)), cellsOf(text)];
  cells.splice(column, added.length, ...added);
  return cells.join("");
}

/** A long story loses its middle: the start shows the setting, and the end what went wrong. */
function abridged(story: Diagram["story"], most: number): Diagram["story"] {
  const skipped = story.length - most;
  return skipped > 1 ? story.toSpliced(most - 8, skipped, { note: `${skipped} more rows` }) : story;
}

export function diagramOf(story: Diagram["story"], focus: string[]): Diagram | "" {
  const text = drawDiagram(story, focus);
  // An event's body may still grow.
  return text && { text, story: abridged(story, MAX_KEPT).map((entry) => ({ ...entry })) };
}

/** A sequence diagram in text, 76 columns wide: the first lane, the server, then the other lanes. */
export function drawDiagram(story: (WireEvent | Note)[], focus: string[] = []): string {
  const named = [...new Set(story.flatMap((entry) => entry.lane ?? []))];
  const pages = named.length > MAX_PAGES ? [...named.slice(0, MAX_PAGES - 1), "others"] : named;
  if (pages.length === 0) return "";
  const lanes = [pages[0], "server", ...pages.slice(1)];
  const gap = Math.min(44, Math.floor((WIDTH - 10) / (lanes.length - 1)));
  const columnOf = (lane: string): number =>
    2 + gap * (lanes.includes(lane) ? lanes.indexOf(lane) : pages.length);
  const lifelines = `  ${lanes.map(() => "│").join(" ".repeat(gap - 1))}`;

  function draw(entry: WireEvent | Note): string {
    if ("note" in entry) {
      const text = shorten(oneLine(entry.note), WIDTH - 8);
      if (!entry.lane) return over(lifelines, 4, `· ${text} · `);
      return over(
        lifelines,
        Math.min(columnOf(entry.lane), WIDTH - stringWidth(text) - 3),
        `○ ${text} `,
      );
    }
    const [page, server] = [columnOf(entry.lane), columnOf("server")];
    const length = Math.abs(page - server) - 1;
    const [label, below] = labelOf(entry, length - 5, focus);
    const rightwards = (entry.direction === "to-server") === page < server;
    const tip = { passed: rightwards ? "▶" : "◀", held: "‖", failed: "✗" }[entry.fate];
    const shaft = over("─".repeat(length - 1), 1, ` ${label} `);
    const left = Math.min(page, server) + 1;
    const column = Math.min(left + 1, ...below.map((row) => WIDTH - 2 - stringWidth(row)));
    return [
      over(lifelines, left, rightwards ? shaft + tip : tip + shaft),
      ...below.map((row, i) => over(lifelines, column - 1, ` ${i === 0 ? "└" : " "} ${row} `)),
    ].join("\n");
  }

  const rows = abridged(story, MAX_ENTRIES).flatMap((entry) => draw(entry).split("\n"));
  const titles = lanes.reduce((row, lane) => {
    const column = columnOf(lane) - 2;
    return over(row, column, shorten(lane, Math.min(gap - 1, WIDTH - column)));
  }, "");
  return [titles, ...rows].map((row) => row.trimEnd()).join("\n");
}

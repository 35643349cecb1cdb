import { stripVTControlCharacters } from "node:util";
import { indent, paint } from "../terminal/text.ts";

export interface Bar {
  label: string;
  value: number;
}

const widthOf = (text: string): number => stripVTControlCharacters(text).length;

export const figure = (value: number): string => Math.round(value).toLocaleString("en-US");

export const sum = (values: number[]): number => values.reduce((a, b) => a + b, 0);

export function median(values: number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/** A bar of up to `width` columns, and its figure. Only zero has no bar at all. */
export function bar(value: number, largest: number, width: number): string {
  if (value <= 0) return figure(value);
  const length = Math.round((value / largest) * width);
  return `${paint("cyan", "■".repeat(length) || "▪")} ${figure(value)}`;
}

export function barChart(title: string, bars: Bar[]): string {
  const largest = Math.max(...bars.map(({ value }) => value));
  const rows = bars.map(({ label, value }) => [label, bar(value, largest, 36)]);
  return titled(title, table(rows));
}

/** Cells in columns, each as wide as its widest cell. */
export function table(rows: string[][]): string {
  const columnWidth = (column: number): number =>
    Math.max(...rows.map((row) => widthOf(row[column] ?? "")));
  const pad = (cell: string, column: number): string =>
    cell + " ".repeat(columnWidth(column) - widthOf(cell));
  return rows.map((row) => row.map(pad).join("  ").trimEnd()).join("\n");
}

export function titled(title: string, body: string): string {
  return `${paint("bold", title)}\n${indent(body, 2)}`;
}

export function listOf(items: string[]): string {
  return new Intl.ListFormat("en-GB").format(items);
}

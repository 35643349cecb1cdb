import { styleText } from "node:util";
import wrapAnsi from "wrap-ansi";

type Style = Parameters<typeof styleText>[0];

export const WIDTH = 78;

/** False for a pipe or a file, and for a terminal that cannot move its cursor. */
export const isScreen = (): boolean => Boolean(process.stdout.isTTY) && process.env.TERM !== "dumb";

/** Starts an empty screen. What was on it can still be scrolled back to. */
export function freshScreen(): void {
  process.stdout.write(`${"\n".repeat(process.stdout.rows)}\x1b[H\x1b[J`);
}

/** Colour only adds to what the words say, and only on a terminal that wants it. */
export function paint(style: Style, text: string): string {
  return isScreen() && !process.env.NO_COLOR ? styleText(style, text) : text;
}

/** Text from a learner's program, without the control codes that would act on the terminal. */
export function harmless(text: string): string {
  return text.replace(/[^\P{Cc}\n\t]|\p{Bidi_Control}/gu, (code) =>
    JSON.stringify(code).slice(1, -1).replace(/\p{C}/u, "?"),
  );
}

export const oneLine = (text: string): string => harmless(text).replace(/\s/g, " ");

export function indent(text: string, spaces: number): string {
  return text.replace(/^(?=.)/gm, " ".repeat(spaces));
}

/** Text broken at spaces to fit 80 columns, after an indent. */
export function wrap(text: string, spaces = 0): string {
  const lines = text.split("\n").map((line) => {
    const fits = line.length <= WIDTH - spaces;
    return fits ? line : wrapAnsi(line, WIDTH - spaces, { hard: true });
  });
  return indent(lines.join("\n"), spaces);
}

export function count(amount: number, one: string, many = `${one}s`): string {
  return `${amount} ${amount === 1 ? one : many}`;
}

export const listOf = (items: (string | number)[]): string =>
  new Intl.ListFormat("en-GB").format(items.map(String));

/** The parts that are there, with an empty line between them. */
export const paragraphs = (...parts: (string | false | undefined)[]): string =>
  parts.filter(Boolean).join("\n\n");

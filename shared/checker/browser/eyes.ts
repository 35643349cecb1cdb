// Reading a chat page: its lists of messages, their rows, and the numbers there.
import type { JSDOM } from "jsdom";
import type { CountPlace, Path, Reaction, Reactions } from "../subject/page-use.ts";
import { type Control, describe, pressablesIn, pressing } from "./hands.ts";
import { findMessage, locate, readCount, shownElements, shownText } from "./locating.ts";
import { elementAt, kindOf, pathTo } from "./paths.ts";
import { type Traced, tracedIn } from "./tracing.ts";

/** A message, by its text, in one list or anywhere. */
export interface RowAddress {
  list?: Path;
  text: string;
  /** See `rowDepth` in `Reactions`. */
  depth?: number;
}

export type ShownNumber = CountPlace & { value: string };

const NUMBER = /-?\d+|NaN|undefined|null/g;
const TEXT_NODE = 3;

/** Some chats keep their messages in a `textarea` that cannot be typed in. */
function textOf(root: Element): string {
  const logs = [root, ...root.getElementsByTagName("textarea")].filter(
    (each): each is HTMLTextAreaElement =>
      each.localName === "textarea" &&
      (each.hasAttribute("readonly") || each.hasAttribute("disabled")),
  );
  return [shownText(root, "alert"), ...logs.map(({ value }) => value)].join("\n").trim();
}

/** The smallest elements that show all of these texts. */
function holdersOf(root: Element, texts: string[]): Element[] {
  const holds = (element: Element): boolean =>
    texts.every((text) => element.textContent?.includes(text));
  const all = [root, ...shownElements(root, holds)].filter(holds);
  return all.filter((element) => !all.some((other) => other.parentElement === element));
}

function numbersOf(element: Element, message: string): string[] {
  const own = [...element.childNodes].filter(({ nodeType }) => nodeType === TEXT_NODE);
  const text = own.map(({ textContent }) => textContent).join("");
  return text.replace(message, "").match(NUMBER) ?? [];
}

function numberAt(
  row: Element,
  message: string,
  { at, index, kind }: CountPlace,
): string | undefined {
  const moved = kind ? shownElements(row).filter((each) => kindOf(each) === kind) : [];
  return [elementAt(at, row), ...moved]
    .map((element) => element && numbersOf(element, message)[index])
    .find((number) => number !== undefined);
}

export function eyesOn(pageOf: (id: number) => { dom: JSDOM }) {
  const bodyOf = (id: number): Element => pageOf(id).dom.window.document.body;
  const listOf = (id: number, list?: Path) => elementAt(list ?? "", bodyOf(id));

  function holderOf(id: number, list: Path | undefined, texts: string[]): Element | undefined {
    const root = listOf(id, list);
    // A page may quote its newest message elsewhere. The row is the one with most beside it.
    const size = (element: Element): number => element.parentElement?.childElementCount ?? 0;
    return root && holdersOf(root, texts).sort((a, b) => size(b) - size(a))[0];
  }

  function rowOf(id: number, { list, text, depth }: RowAddress): Element | undefined {
    if (depth === undefined) return findMessage(bodyOf(id), text);
    let row = holderOf(id, list, [text]);
    for (let level = 0; level < depth; level++) row = row?.parentElement ?? undefined;
    return row;
  }

  return {
    textAt(id: number, list?: Path): string {
      const root = listOf(id, list);
      return root ? textOf(root) : "";
    },

    /** Each list that shows both messages, the nearest to a control first. */
    listsWith(id: number, texts: string[], control: Path): Path[] {
      const [body, near] = [bodyOf(id), elementAt(control, bodyOf(id))];
      const distance = (list: Element): number => {
        let steps = 0;
        for (let up = near; up && !up.contains(list); up = up.parentElement ?? undefined) steps++;
        return steps;
      };
      const lists = holdersOf(body, texts).sort((a, b) => distance(a) - distance(b));
      return lists.map((list) => pathTo(list, body));
    },

    /** How many rows there are, or else lines, in the list that shows both messages. */
    lengthOf(id: number, list: Path | undefined, texts: string[]): number {
      const holder = holderOf(id, list, texts);
      return holder?.childElementCount || textOf(holder ?? bodyOf(id)).split("\n").length;
    },

    /** The levels from a message's text up to the largest element without the other message. */
    rowDepth(id: number, list: Path | undefined, text: string, other: string): number {
      let depth = -1;
      let row: Element | null | undefined = holderOf(id, list, [text]);
      for (; row && !row.textContent?.includes(other); row = row.parentElement) depth++;
      return depth;
    },

    /** What can be pressed in a row. A list may listen for all its rows, so a lone sign counts too. */
    buttonsIn(id: number, address: RowAddress): Control[] {
      const row = rowOf(id, address);
      if (!row) return [];
      const known = pressablesIn(row);
      const signs = shownElements(row).filter(
        (each) =>
          /\p{Extended_Pictographic}/u.test(each.firstChild?.nodeValue ?? "") &&
          !known.some((button) => button.contains(each) || each.contains(button)),
      );
      return [...known, ...signs].map((button) => describe(button, row));
    },

    rowText(id: number, address: RowAddress): string {
      const row = rowOf(id, address);
      return row ? shownText(row) : "";
    },

    /** The stack of the code that last wrote this message into the page, or with `count`, that number into its row. */
    writerOf(id: number, address: RowAddress, count?: string): string | undefined {
      const row = count && rowOf(id, address);
      const isIt = ({ node, text }: Traced): boolean =>
        row
          ? (row.contains(node ?? null) || text.includes(address.text)) &&
            text
              .replace(/\d+:[\d:]+/g, "")
              .match(NUMBER)
              ?.includes(count) === true
          : text.includes(address.text);
      return tracedIn(pageOf(id).dom.window).findLast((each) => each.node && isIt(each))?.at.stack;
    },

    /** The stack of the code that last made a request of this kind. */
    askerOf(id: number, kind: RegExp["source"]): string | undefined {
      const isIt = ({ node, text }: Traced): boolean => !node && new RegExp(kind, "i").test(text);
      return tracedIn(pageOf(id).dom.window).findLast(isIt)?.at.stack;
    },

    numbersIn(id: number, address: RowAddress): ShownNumber[] {
      const row = rowOf(id, address);
      return (row ? [row, ...shownElements(row)] : []).flatMap((element) =>
        numbersOf(element, address.text).map((value, index) => ({
          at: pathTo(element, row as Element),
          index,
          value,
        })),
      );
    },

    /** The likes and the dislikes. A count that is not shown is 0. */
    countsIn(id: number, address: RowAddress, reactions?: Reactions): string[] {
      const row = rowOf(id, address);
      return (["like", "dislike"] satisfies Reaction[]).map((reaction) => {
        const count = reactions?.[reaction]?.count;
        if (!row || !count) return "0";
        if (count === "labelled") return readCount(row, address.text, reaction);
        return numberAt(row, address.text, count) ?? "0";
      });
    },

    /** False if the row has no such button. It may be a drawing, which has no `click` method. */
    pressInRow(id: number, address: RowAddress, at: Path): boolean {
      const row = rowOf(id, address);
      const button = row && locate(at, row);
      if (!button) return false;
      const { window } = pageOf(id).dom;
      const click = new window.MouseEvent("click", { bubbles: true, cancelable: true });
      if (!(button as HTMLButtonElement).disabled)
        pressing(window, button, () => button.dispatchEvent(click));
      return true;
    },
  };
}

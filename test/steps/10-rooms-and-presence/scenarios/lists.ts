// Lists of people and of names, in words.
import { inspect } from "node:util";
import type { Person } from "../../../../shared/chat/calls/rooms.ts";
import { expectSeen, type Signs } from "../../../../shared/checker/scenarios/trials/kit.ts";

export const here = (name: string): Person => ({ name, typing: false });
export const typing = (name: string): Person => ({ name, typing: true });

const asCode = (value: unknown): string =>
  inspect(value, { depth: 1, breakLength: Number.POSITIVE_INFINITY }).slice(0, 120);

export function personInWords(person: unknown): string {
  const { name, typing }: Record<string, unknown> = Object(person);
  if (typeof name !== "string" || typeof typing !== "boolean") {
    return `not a person: ${asCode(person)}`;
  }
  return typing ? `${name} (typing)` : name;
}

export const nameInWords = (name: unknown): string =>
  typeof name === "string" ? name : `not a name: ${asCode(name)}`;

/** Sorted, since no order is asked for. */
export function listOf(items: unknown, inWords = personInWords): string {
  if (!Array.isArray(items)) return `not an array: ${asCode(items)}`;
  return Array.from(items, inWords).sort().join(", ") || "none";
}

export const itemsOf = (list = "none"): string[] => (list === "none" ? [] : list.split(", "));

export const holdsAll = (list: string[], items: string[]): boolean =>
  items.every((item) => list.includes(item));

/** A list of the wrong shape explains all else that is wrong with it. */
export function expectLists(
  seen: string | string[],
  wanted: string | string[],
  signs: Signs,
): void {
  expectSeen(seen, wanted, {
    "not-an-array": `${seen}`.includes("not an array"),
    "wrong-thing-listed": /not a name|not a person: (?!undefined)/.test(`${seen}`),
    ...signs,
  });
}

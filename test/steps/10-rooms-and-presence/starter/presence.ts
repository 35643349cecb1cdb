import { type Patch, type Person, TICK_MS } from "../../shared/chat/calls/rooms.ts";

/** Someone with two tabs is one person, who is typing if either tab is. */
export function onePerName(people: Person[]): Person[] {
  // TODO 3: Give each name once.
  return people;
}

/** What turns the list `before` into the list `after`, or undefined if they say the same. */
export function patchBetween(before: Person[], after: Person[]): Patch | undefined {
  // TODO 4: This sends everyone again, and never says who left. Send only what is different.
  return { changed: after, left: [] };
}

/** Gives a function that asks for `work` to be done on the next tick. */
export function createTicker(work: () => void): () => void {
  return function askForTick() {
    // TODO 5: This does the work for every change. Do it once for all of them, on the next tick.
    // Ticks are TICK_MS apart, counted from one start, however late a timer is.
    work();
  };
}

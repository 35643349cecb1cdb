// What step 10's checks make of lists, patches, ticks and frames that went wrong.
import type { MistakeId } from "../../../../shared/checker/scenarios/kit.ts";
import { shownCause } from "../../../../shared/checker/scenarios/trials/causes.ts";

const itemsOf = (list = "none"): string[] => (list === "none" ? [] : list.split(", "));
const nameOf = (person: string): string => person.replace(" (typing)", "");
const holdsAll = (list: string[], items: string[]) => items.every((item) => list.includes(item));

/** A list of the wrong shape explains all else that is wrong with it. */
export function listCause(seen: string | string[], signs: Record<string, boolean>): MistakeId {
  return shownCause({
    "not-an-array": `${seen}`.includes("not an array"),
    "wrong-thing-listed": /not a name|not a person: (?!undefined)/.test(`${seen}`),
    ...signs,
  });
}

/** Each is the people of cats and of dogs, and then the rooms' names. */
export function leavingCause(seen: string[], wanted: string[], hasListener: boolean): MistakeId {
  const [rooms, wantedRooms] = [seen, wanted].map((lines) => itemsOf(lines[2].split(": ")[1]));
  const isDropped = !holdsAll(rooms, wantedRooms);
  const isRestRight = ["cats", "dogs"].every(
    (room, i) => !rooms.includes(room) || seen[i] === wanted[i],
  );
  const isListRight = seen[0] === wanted[0] && seen[1] === wanted[1];
  return shownCause({
    "listener-miscounted": hasListener && isListRight,
    "room-dropped-too-soon": isDropped && isRestRight,
    "wrong-member-leaves": !isListRight,
    "empty-room-kept": rooms.length > wantedRooms.length,
  });
}

export function tabsCause(seen: string, wanted: string): MistakeId {
  const [people, names] = [itemsOf(seen), itemsOf(seen).map(nameOf)];
  const typists = itemsOf(wanted).filter((person) => person !== nameOf(person));
  return listCause(seen, {
    "person-listed-twice": new Set(names).size < names.length,
    "idle-tab-hides-typing": typists.some((person) => people.includes(nameOf(person))),
  });
}

function partsOf(patch: string): { changed: string[]; left: string[] } {
  const [, changed, left] = /^changed: (.*); left: (.*)$/.exec(patch) ?? [];
  return { changed: itemsOf(changed), left: itemsOf(left) };
}

/** `missing` is the mistake that it would be to leave out someone who belongs in `changed`. */
export function patchCause(seen: string, wanted: string, missing = "patch-dropped"): MistakeId {
  const [got, right] = [partsOf(seen), partsOf(wanted)];
  const hasChanged = holdsAll(got.changed, right.changed);
  const hasOthers = !holdsAll(right.changed.map(nameOf), got.changed.map(nameOf));
  return listCause(seen, {
    "empty-patch": seen === "changed: none; left: none" && wanted === "no patch",
    "patch-repeats-people": hasChanged && hasOthers,
    [missing]: !hasChanged && !hasOthers,
    "leaver-stays-listed": !holdsAll(got.left, right.left),
  });
}

/** `times` are those of the work, when it was asked for at `asks`. */
export function tickCause(times: number[], wanted: number[], asks: number[]): MistakeId {
  const near = (a: number, b: number): boolean => Math.abs(a - b) <= 2;
  const onBeatOf = (start: number) => (ms: number) => near((ms - start + 1050) % 100, 50);
  const followsEachAsk = times.every((ms, i) => near(ms - asks[i], times[0] - asks[0]));
  const isForEachAsk = times.length === asks.length && asks.length > wanted.length;
  // A timer that ends before the next ask says nothing of what that ask would have done.
  const isEarly = times[0] > asks[0] && times[0] < Math.min(asks[1], wanted[0] - 1);
  const [last, lastAsk] = [times[times.length - 1], asks[asks.length - 1]];
  const stops = times.length === 1 && wanted.length > 1;
  return shownCause({
    "tick-never-comes": times.length === 0,
    "no-tick": isForEachAsk && !isEarly && (followsEachAsk || near(times[0], last)),
    "tick-not-asked-for": times.length > wanted.length && last > lastAsk + 102,
    "tick-put-off": stops && times[0] > lastAsk,
    "tick-stops": stops,
    "tick-wrong-start":
      times.length > 1 && times.every(onBeatOf(times[0])) && !onBeatOf(0)(times[0]),
    "tick-too-soon": isEarly,
    "tick-drifts": times.every((ms) => asks.some((ask) => near(ms, ask + 100))),
  });
}

/** Each line is a reader's name, and the texts of all its frames. */
export function framesCause(seen: string[], wanted: string[]): MistakeId {
  const [got, right] = [seen, wanted].map((lines) =>
    lines.map((line) => itemsOf(line.split(": ")[1].replace("nothing", "none"))),
  );
  return shownCause({
    "frames-never-written": got.flat().length === 0,
    "not-a-frame": /not|damaged/.test(`${got}`),
    "frames-go-astray": got.some((texts, i) => !holdsAll(right[i], texts)),
    "queue-not-reset": got.some((texts) => new Set(texts).size < texts.length),
    "frames-lost": got.some((texts, i) => !holdsAll(texts, right[i])),
  });
}

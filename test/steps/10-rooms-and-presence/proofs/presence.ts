import { editsOf, type WrongPrograms } from "../../../support/edits.ts";

const presence = editsOf("presence.ts");
const KEEP_TYPING = "if (!byName.get(person.name)?.typing) byName.set(person.name, person);";
const IS_CHANGED = "wasTyping.get(person.name) !== person.typing";

export const presenceMistakes = {
  "person-listed-twice": [presence(["[...byName.values()]", "[...new Set(people)]"])],
  "idle-tab-hides-typing": [presence([KEEP_TYPING, "byName.set(person.name, person);"])],
  "patch-repeats-people": [presence([IS_CHANGED, "!before.includes(person)"])],
  "leaver-stays-listed": [
    presence(["changed.length === 0 && left.length === 0", "changed.length === 0"]),
  ],
  "typing-not-patched": [presence([IS_CHANGED, "!wasTyping.has(person.name)"])],
  "empty-patch": [
    presence(["if (changed.length === 0 && left.length === 0) return undefined;", ""]),
  ],
  "newcomer-not-patched": [
    presence([IS_CHANGED, "Boolean(wasTyping.get(person.name)) !== person.typing"]),
  ],
  "patch-dropped": [presence(["0 && left", "0 || left"])],
  "input-changed": [
    presence([
      KEEP_TYPING,
      "if (!byName.has(person.name)) byName.set(person.name, person);\nbyName.get(person.name).typing ||= person.typing;",
    ]),
    editsOf("rooms.ts")([
      "members.set(member, person);",
      "members.set(member, person && Object.assign(members.get(member) ?? person, person));",
    ]),
  ],
} satisfies WrongPrograms;

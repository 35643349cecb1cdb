import { editsOf, type WrongPrograms } from "../../../support/edits.ts";

const rooms = editsOf("rooms.ts");
const DROP_ROOM = "if (members.size === 0) rooms.delete(room);";

export const roomMistakes = {
  "room-not-kept": [rooms(["rooms.set(room, members);", ""])],
  "member-not-replaced": [
    rooms(["members.set(member, person);", "members.set(person?.name, person);"]),
  ],
  "listener-miscounted": [
    rooms(["people.filter((person) => person !== undefined)", "people"]),
    rooms(["if (!members) return;", "if (!members?.get(member)) return;"]),
  ],
  "names-as-object-keys": [
    rooms([
      "new Map<string, Map<Member, Person | undefined>>();",
      "{ all: {}, get(n) { return this.all[n]; }, set(n, m) { this.all[n] = m; }, delete(n) { delete this.all[n]; }, keys() { return Object.keys(this.all); } };",
    ]),
  ],
  "wrong-member-leaves": [
    rooms([
      "members.delete(member);",
      "const gone = members.get(member);\nfor (const [each, person] of members) if (person?.name === gone?.name) members.delete(each);",
    ]),
  ],
  "empty-room-kept": [
    rooms([DROP_ROOM, ""]),
    rooms([
      "const people = ",
      "if (!rooms.has(room)) rooms.set(room, new Map());\nconst people = ",
    ]),
  ],
  "leaving-twice-breaks": [rooms(["if (!members) return;", ""])],
  "not-an-array": [rooms(["[...rooms.keys()]", "rooms.keys()"])],
  "wrong-thing-listed": [
    rooms(["?.values()", "?.keys()"]),
    editsOf("presence.ts")([
      "[...wasTyping.keys()].filter((name) =>",
      "before.filter(({ name }) =>",
    ]),
  ],
  "missing-room-breaks": [rooms(["rooms.get(room)?.values() ?? []", "rooms.get(room).values()"])],
  "room-dropped-too-soon": [
    rooms(["size === 0", "size !== 0"]),
    rooms(["size === 0", "size <= 1"]),
  ],
} satisfies WrongPrograms;

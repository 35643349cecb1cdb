import type { Mistake } from "../../../shared/workbook/check/mistakes.ts";
import { editsOf } from "../edits.ts";

const rooms = editsOf("rooms.ts");
const DROP_ROOM = "if (members.size === 0) rooms.delete(room);";

export const roomMistakes: Mistake[] = [
  {
    id: "room-not-kept",
    why: "After set, peopleIn and names do not give back what was put in.",
    hints: [
      "Where does a room's list live between two calls?",
      "Look at set. Is a new room put into your outer Map?",
      "Keep a Map from a room's name to a Map from a member to its person. In set, make the inner one if it is missing.",
    ],
    wrong: [rooms(["rooms.set(room, members);", ""])],
  },
  {
    id: "member-not-replaced",
    why: "A member has one person in each room. Calling set again must replace it, in that room only.",
    hints: [
      "What stays the same when someone changes their name?",
      "Look at what you use as the key inside a room.",
      "Use the member as the key, and the person as the value. Setting a key again replaces its value.",
    ],
    wrong: [rooms(["members.set(member, person);", "members.set(person?.name, person);"])],
  },
  {
    id: "listener-miscounted",
    why: "A member with no person only listens. It keeps the room alive, and it is not in the list of people.",
    hints: [
      "What is stored for a page whose Name box is still empty?",
      "Look at what peopleIn does with undefined, and at what you count before you drop a room.",
      "Store every member. Leave out undefined only in peopleIn.",
    ],
    wrong: [rooms(["people.filter((person) => person !== undefined)", "people"])],
  },
  {
    id: "names-as-object-keys",
    why: 'A plain object already has keys, such as "constructor", and setting "__proto__" changes the object itself. Users choose these names.',
    hints: [
      'What is ({})["constructor"]?',
      "Look for {} with a room's or a person's name as its key.",
      "Use a Map. It has only the keys that you put in.",
    ],
    wrong: [
      rooms([
        "new Map<string, Map<Member, Person | undefined>>();",
        "{ all: {}, get(n) { return this.all[n]; }, set(n, m) { this.all[n] = m; }, delete(n) { delete this.all[n]; }, keys() { return Object.keys(this.all); } };",
      ]),
    ],
  },
  {
    // https://github.com/woogles-io/liwords/issues/320
    id: "wrong-member-leaves",
    why: "When a member leaves a room, that one member must go, from that one room. The same person's other tab stays.",
    hints: [
      "Ana has two tabs open, and closes one. Is she still here?",
      "Look at what leave deletes, and from where.",
      "Find the one room, and delete the member from it. Do not look at the person's name.",
    ],
    wrong: [
      rooms([
        "members.delete(member);",
        "const gone = members.get(member);\nfor (const [each, person] of members) if (person?.name === gone?.name) members.delete(each);",
      ]),
    ],
  },
  {
    // https://github.com/socketio/socket.io/issues/1599
    id: "empty-room-kept",
    why: "The room is still there with nobody in it. Anyone can make rooms, so the server's memory would only ever grow.",
    hints: [
      "What is left after a million people have each visited a room of their own?",
      "Look at the end of leave. Also see whether peopleIn makes a room that is missing.",
      "After you delete the member, delete the room if its size is 0. Only set may make a room.",
    ],
    wrong: [rooms([DROP_ROOM, ""])],
  },
  {
    // https://github.com/socketio/socket.io/pull/958
    id: "leaving-twice-breaks",
    why: "The room may have gone already, or the member may never have been in it. Then leave must change nothing.",
    hints: [
      "What does your Map give for a room that has gone?",
      "Look at the first lines of leave.",
      "If there is no such room, return. Decide whether a room is empty after the delete, not before it.",
    ],
    wrong: [rooms(["if (!members) return;", ""])],
  },
];

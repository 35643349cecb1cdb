export const roomMistakes = {
  "room-not-kept": {
    why: "After set, peopleIn and names do not give back what was put in.",
    hints: [
      "Where does a room's list live between two calls?",
      "Look at set: is a new room put into your outer Map, and the member into the room? Then look at what peopleIn leaves out.",
      "Keep a Map from a room's name to a Map from a member to its person. In set, make the inner one if it is missing.",
    ],
  },
  "member-not-replaced": {
    why: "A member has one person in each room. Calling set again must replace it, in that room only.",
    hints: [
      "What stays the same when someone changes their name?",
      "Look at what you use as the key inside a room.",
      "Use the member as the key, and the person as the value. Setting a key again replaces its value.",
    ],
  },
  "listener-miscounted": {
    why: "A member with no person only listens. It keeps the room alive, and it is not in the list of people.",
    hints: [
      "What is stored for a page whose Name box is still empty?",
      "Look at what peopleIn does with undefined, and at what you count before you drop a room.",
      "Store every member. Leave out undefined only in peopleIn.",
    ],
  },
  "names-as-object-keys": {
    why: 'A plain object already has keys, such as "constructor", and setting "__proto__" changes the object itself. Users choose these names.',
    hints: [
      'What is ({})["constructor"]?',
      "Look for {} with a room's or a person's name as its key.",
      "Use a Map. It has only the keys that you put in.",
    ],
  },
  // https://github.com/woogles-io/liwords/issues/320
  "wrong-member-leaves": {
    why: "When a member leaves a room, that one member must go, from that one room. The same person's other tab stays.",
    hints: [
      "Ana has two tabs open, and closes one. Is she still here?",
      "Look at what leave deletes, and from where.",
      "Find the one room, and delete the member from it. Do not look at the person's name.",
    ],
  },
  // https://github.com/socketio/socket.io/issues/1599
  "empty-room-kept": {
    why: "The room is still there with nobody in it. Anyone can make rooms, so the server's memory would only ever grow.",
    hints: [
      "What is left after a million people have each visited a room of their own?",
      "Look at the end of leave. Also see whether peopleIn makes a room that is missing.",
      "After you delete the member, delete the room if its size is 0. Only set may make a room.",
    ],
  },
  // https://github.com/socketio/socket.io/pull/958
  "leaving-twice-breaks": {
    why: "The room may have gone already, or the member may never have been in it. Then leave must change nothing.",
    hints: [
      "What does your Map give for a room that has gone?",
      "Look at the first lines of leave.",
      "If there is no such room, return. Decide whether a room is empty after the delete, not before it.",
    ],
  },
  "not-an-array": {
    why: "The task asks for an array here, and your function gave something else.",
    hints: [
      "What does the last line of your function return?",
      "Look for a missing return. A Map, a Set, and what keys() and values() give are not arrays.",
      "Spread it into an array, as in return [...map.values()].",
    ],
  },
  "wrong-thing-listed": {
    why: "The list holds the wrong kind of thing. A person is { name, typing }. `left` and names() hold only names, which are text.",
    hints: [
      "What is one item of your list?",
      "Look at whether you take the keys or the values of a Map, or both together.",
      "keys() gives what you look things up by, and values() what you stored. For names from people, use map.",
    ],
  },
  "missing-room-breaks": {
    why: "The server also asks for the people of a room that has just gone. There are none, so peopleIn must give an empty array.",
    hints: [
      "What does your Map give for a room that is not in it?",
      "Look at the first line of peopleIn.",
      "If there is no such room, return [].",
    ],
  },
  "room-dropped-too-soon": {
    why: "One member left, and the whole room went, although others were still in it.",
    hints: [
      "How many members does the room have at the moment when you drop it?",
      "Look at the test before you delete the room.",
      "First delete the member. Then delete the room only if its size is 0.",
    ],
  },
} as const;

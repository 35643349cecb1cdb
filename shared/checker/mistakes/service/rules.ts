export const ruleMistakes = {
  "not-a-reason": {
    why: "A rule gives undefined to agree, and a sentence to refuse. It never gives true, false or null.",
    hints: [
      "What does the guard do with what your rule gives?",
      "Look at each return in the rule.",
      "Write if (…) return undefined; and after it, return a sentence that says why not.",
    ],
  },
  "private-room-open": {
    why: "A private room admits its members, and nobody else: not a moderator, and not the first to come.",
    hints: [
      "What does accounts.isMember give before you await it?",
      "Look at each way in which mayEnter returns undefined.",
      "Agree if the room is not private. Agree if there is an account, and await accounts.isMember says true. Otherwise give a reason.",
    ],
  },
  "private-by-spelling": {
    why: "The server counts Private-club as private too, and lets someone create it. Your rule would let everyone read it.",
    hints: [
      "Who decides whether a room is private?",
      "Look for startsWith in mayEnter.",
      "Ask isPrivate(room).",
    ],
  },
  "room-name-changed": {
    why: "Names that differ by a capital are two rooms, each with its own members. nameKey is for the names of accounts.",
    hints: [
      "Ana makes private-club, and Ben makes private-Club. May she enter his?",
      "Look at the room's name that you give to accounts.isMember.",
      "Pass the name as it is, without nameKey or toLowerCase.",
    ],
  },
  "room-of-message-ignored": {
    why: "react names a message, and its result is that message. Only the message can say which room it is in. Otherwise anyone who knows an id could read it.",
    hints: [
      "What is params.room in a call of react?",
      "Look at where mayEnter gets the room from.",
      "If the attempt has a message, use message.room.",
    ],
  },
  "name-not-protected": {
    why: "Someone who has signed in uses their own name and no other, whatever their role. A guest uses any name that is not registered.",
    hints: [
      "Ben has signed in. What stops him from writing as Ana?",
      "Look at the two cases: with an accountId, and without.",
      "With one, the name's key must be that id. Without, await accounts.findAccount must find nothing.",
    ],
  },
  "name-compared-as-typed": {
    why: "A space, a capital or an invisible character makes another text, which looks like the same name.",
    hints: [
      'Would a reader see the difference between "Ana" and "Ana "?',
      "Look at what you give to findAccount.",
      "An account's id is nameKey(name). Use nameKey on params.user too.",
    ],
  },
  "wrong-author": {
    why: "Someone who did not write a message is taken for its author. Only authorId says who wrote it. A guest's message has none, and a guest has no accountId, so those two would be equal.",
    hints: [
      "Is undefined === undefined?",
      "Look at what you compare, and at what each side is for a guest.",
      "Agree only if there is an accountId, and message.authorId is the same.",
    ],
  },
  "public-room-closed": {
    why: "Anyone may enter a room that is not private. Your rule refused.",
    hints: [
      "What does mayEnter give for the room cats?",
      "Look at your test of isPrivate. Is it the right way round, and does it come first?",
      "Begin with: if the room is not private, return undefined.",
    ],
  },
  "member-shut-out": {
    why: "A member of a private room is kept out of it.",
    hints: [
      "What must be true for mayEnter to agree to a private room?",
      "Look at the call of accounts.isMember: the order of its arguments, and what you do with its answer.",
      "If there is an accountId, and await accounts.isMember(room, accountId) is true, return undefined.",
    ],
  },
  "good-name-refused": {
    why: "Someone was refused a name that they may use. An account may use its own, and a guest any that is not registered.",
    hints: [
      "Which name does your rule look at, and what does accounts.findAccount give before you await it?",
      "Look at the two cases: with an accountId, and without. Each must end in a return.",
      "With one, agree if the key of params.user is that id. Without, agree if await accounts.findAccount finds nothing.",
    ],
  },
  "author-refused": {
    why: "The account that wrote a message is not taken for its author.",
    hints: [
      "Which field of a message says who wrote it?",
      "Look at what you compare with accountId, and at what you return when the two are the same.",
      "If there is an accountId, and message.authorId is the same, return undefined.",
    ],
  },
} as const;

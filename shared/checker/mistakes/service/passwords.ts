export const passwordMistakes = {
  "text-not-returned": {
    why: "hashPassword and startSession must each return one text. The first is stored, and the second is the token that the page gets.",
    hints: [
      "What does the last line of your function return?",
      "Look for a missing return, or for a Buffer that is not made into text.",
      'Make bytes into text with toString("hex"), and return that. Several texts become one with join(":").',
    ],
  },
  "password-stored": {
    why: "Anyone who gets a copy of the store could read the password, and people use the same one elsewhere.",
    hints: [
      "Do you need the password itself to check a later try?",
      "Look at what hashPassword returns.",
      "Make a salt, await slowHash, and return one text that holds the cost, the salt and the hash.",
    ],
  },
  "hash-not-slow": {
    why: "A thief can try billions of fast hashes a second. slowHash is slow by the cost that it is given, and lets the server go on meanwhile.",
    hints: [
      "How long would it take to try every word in a dictionary?",
      "Look at which function makes the hash, and at the cost that it gets.",
      "Call await slowHash(password, salt, cost), once.",
    ],
  },
  "no-salt": {
    why: "The same password gives the same hash. A thief sees who shares one, and each guess is tried on all accounts at once.",
    hints: [
      "What is different for two people who choose the same password?",
      "Look at where the salt is made, and how often.",
      "Call randomBytes(16) inside hashPassword, and store the salt beside the hash.",
    ],
  },
  "password-misjudged": {
    why: "To check a password, hash it with the very same salt and cost, and compare the bytes. A salt as text is not the same as its bytes, and two Buffers are never ===.",
    hints: [
      "Is the salt that you read back the same bytes as the salt that you made?",
      "Look at how the salt and the hash become text, and how they become Buffers again.",
      'Use toString("hex") one way, and Buffer.from(text, "hex") the other. Compare with timingSafeEqual.',
    ],
  },
  "cost-not-stored": {
    why: "Computers get faster, so one day you will raise the cost. Every older password must still work then.",
    hints: [
      "How does isRightPassword know the cost of a hash from last year?",
      "Look at where its cost comes from.",
      "Put the cost in the stored text, and read it from there.",
    ],
  },
  "cost-misread": {
    why: "The cost that you read back is not the number that was stored, so nobody could sign in.",
    hints: [
      "Where in your stored text is the cost? It can have two digits.",
      "Look at how you get the cost out of the text.",
      'Put ":" between the parts, split the text there, and use Number on the cost.',
    ],
  },
  "password-changed": {
    why: "A password is changed before it is hashed, so other passwords work too. Capitals and spaces are part of it.",
    hints: [
      "How many different passwords open this account?",
      "Look for trim or toLowerCase.",
      "Give the password to slowHash exactly as it came.",
    ],
  },
  "hash-not-awaited": {
    why: "slowHash gives a promise. Your code uses that promise as if it were the hash.",
    hints: [
      "What does slowHash give before you await it?",
      "Look at both calls of slowHash.",
      "Write await before each.",
    ],
  },
  "hash-not-decoded": {
    why: 'The hash is compared as text. The text "c07e" has four characters, and stands for two bytes. It must be made into those bytes again.',
    hints: [
      "How many bytes long is each of the two things that you compare?",
      "Look at how the stored hash becomes a Buffer.",
      'Name the spelling that you stored it in: Buffer.from(hash, "hex").',
    ],
  },
  "wrong-password-accepted": {
    why: "A wrong password gets in. The answer must depend on the hash of the password that was tried.",
    hints: [
      "Which two things do you compare, and where does each come from?",
      "Look at the first argument of both calls of slowHash, and at both arguments of timingSafeEqual.",
      "Hash the password that is tried. Return whether that hash and the stored one are equal.",
    ],
  },
  "unsafe-comparison": {
    why: "=== and equals stop at the first byte that differs. So their time can tell how near a guess was. The task asks for timingSafeEqual.",
    hints: [
      "Does your comparison take as long when the first byte is wrong as when the last one is?",
      "Look at the last line of isRightPassword.",
      "Return timingSafeEqual of the two hashes, as Buffers.",
    ],
  },
} as const;

export const sessionMistakes = {
  "token-guessable": {
    why: "Whoever has the token is the user. It needs 16 or more random bytes. The name, the time and Math.random can all be worked out by someone else.",
    hints: [
      "Could someone who has a token of their own work out yours?",
      "Look at what the token is made from.",
      'Use randomBytes(32).toString("base64url").',
    ],
  },
  // https://github.com/modelence/modelence/issues/293
  "token-stored": {
    why: "Anyone who reads the store, or a backup of it, could use what they find to be any user.",
    hints: [
      "What could a thief do with a list of your sessions?",
      "Look at what you store as tokenHash, and at what you return.",
      "Return the token, and store its SHA-256 hash. In findSession, hash the token before you look it up.",
    ],
  },
  "session-not-found": {
    why: "A token must lead to its own session. That needs the same hash each time, so this hash has no salt.",
    hints: [
      "Under which key was the session stored, and which key do you ask for?",
      "Compare the two places where you hash the token.",
      "Write one function that hashes a token, and call it in both.",
    ],
  },
  "wrong-expiry": {
    why: "expiresAt is a moment, in milliseconds, as Date.now() gives. The lifetime is given in seconds.",
    hints: [
      "In what unit is each of the two numbers that you add?",
      "Look at how you work out expiresAt.",
      "Use Date.now() + seconds * 1000.",
    ],
  },
  "session-not-awaited": {
    why: "The token is given out before its session is stored. With a database, the next request may not find it, and nobody hears if the write fails.",
    hints: [
      "What does accounts.addSession give back?",
      "Look at the start of that line.",
      "Await accounts.addSession, and then return the token.",
    ],
  },
  "session-never-ends": {
    why: "The store keeps a session after its time. The browser drops the cookie, but someone who stole the token does not.",
    hints: [
      "Who looks at expiresAt?",
      "Look at what findSession does with the session that it finds.",
      "Give the session only while Date.now() is less than its expiresAt.",
    ],
  },
  // https://github.com/websockets/ws/issues/1653 is the same fault, with the socket as the memory.
  "sign-out-ignored": {
    why: "The session has gone from the store, and your code still remembers it. Signing out would then end nothing.",
    hints: [
      "Where does findSession get its answer the second time?",
      "Look for a Map or a variable that outlives the call.",
      "Ask the store every time.",
    ],
  },
  // https://github.com/ansible/awx/issues/2467
  "origin-unchecked": {
    why: "Any page can open a socket to your server, and the browser may add the user's cookie. Only Origin says which page it was.",
    hints: [
      "Which page opened this socket?",
      "Look at isOwnOrigin. Does it use both of its arguments?",
      'The origin must be "http://" or "https://", and then exactly the host.',
    ],
  },
  "own-origin-refused": {
    why: "The chat's own page can come by http or by https, and its host can have a port. A program such as curl sends no origin.",
    hints: [
      "What is the origin of a request from curl?",
      "Look at what you do with undefined, and with the port.",
      "Return true for undefined. Otherwise accept both http:// and https:// before the host.",
    ],
  },
  "origin-half-checked": {
    why: 'Anyone can buy a name that begins or ends like yours. Another port is another app. And the origin "null", which any page can cause, is not an address.',
    hints: [
      "Does evil-chat.example end with chat.example?",
      "Look for includes, startsWith, endsWith, hostname or new URL. In a regular expression, a dot matches any character.",
      "Build the two origins that are right, and compare each with ===.",
    ],
  },
  "session-not-stored": {
    why: "startSession must give the store one session, with a tokenHash, the accountId and expiresAt.",
    hints: [
      "How will findSession know this token later?",
      "Look at what you give to accounts.addSession. If a function makes the hash, does it return it?",
      "Call await accounts.addSession({ tokenHash, accountId, expiresAt }).",
    ],
  },
  "time-read-once": {
    why: "Your code reads the time once, when its file is loaded. A server runs for days, and that time stands still.",
    hints: [
      "When does your Date.now() run?",
      "Look for Date.now() or new Date() outside the functions.",
      "Call Date.now() inside startSession, and inside findSession.",
    ],
  },
  "look-up-not-awaited": {
    why: "accounts.findSession gives a promise. A promise has no expiresAt, so your test of the time means nothing.",
    hints: [
      "What is in your variable, just after you ask the store?",
      "Look at the line that calls accounts.findSession.",
      "Write await before it.",
    ],
  },
  "live-session-refused": {
    why: "The store had the session, and its time was not up. findSession did not give it.",
    hints: [
      "Which is the greater while a session lasts: Date.now(), or its expiresAt?",
      "Look at your comparison, and at what you return after it.",
      "If there is a session, and Date.now() is less than its expiresAt, return that session.",
    ],
  },
} as const;

export const signalMistakes = {
  "signal-not-sent": {
    why: "A connection that listens to the channel does not get the text exactly once. No server learns that there is something to read.",
    hints: [
      "Which SQL function sends a notification?",
      "Look at the SQL in the lesson, and at the order of its two arguments.",
      "Await sql.query with SELECT pg_notify($1, $2), and give it the channel and the text.",
    ],
  },
  "text-in-sql": {
    why: "The text is pasted into the SQL. It holds names that users chose, so a ' breaks the write, and a clever name runs its own SQL.",
    hints: [
      "What does your statement look like when the text is o'neil?",
      "Look for ${text} in your SQL. The NOTIFY statement cannot take $1, but the function pg_notify can.",
      "Write $1 and $2 in the SQL, and pass the channel and the text in the list of values.",
    ],
  },
  "signal-before-commit": {
    why: "The notification went out although the write was rolled back. The transaction belongs to the caller, and notify ended it.",
    hints: [
      "Who began this transaction, and who should end it?",
      "Look for COMMIT in notify.",
      "Run only pg_notify, on the sql that you are given. PostgreSQL holds it back until the commit.",
    ],
  },
  "connect-not-awaited": {
    why: "connect gives a promise of a connection. The promise itself has no query.",
    hints: [
      "What does connect() give back at once?",
      "Look at the word before connect().",
      "Write const line = await connect().",
    ],
  },
  // https://github.com/brianc/node-postgres/issues/967
  "not-listening": {
    why: "A connection does not listen to the channel. LISTEN belongs to one connection, so each new one must say it again. It takes no $1: the name goes into its text, with no quotes around it.",
    hints: [
      "What must a new connection do before it hears anything?",
      "Look at your LISTEN. It cannot take $1, and the channel's name has no ' around it. If nothing happens at all, look for the () after isStopping.",
      "After each await connect(), await line.query(`LISTEN ${channel}`).",
    ],
  },
  // https://github.com/neohaskell/NeoHaskell/issues/682
  // https://github.com/porsager/postgres/issues/391
  "no-catch-up": {
    why: "Notifications that were sent while this server was not listening are gone. Its pages miss those messages until the next one comes.",
    hints: [
      "A message is stored while your connection is down. Who tells this server?",
      "Look at what follows LISTEN.",
      "Call catchUp after every LISTEN, also the first.",
    ],
  },
  // https://github.com/elixir-ecto/postgrex/issues/637
  "catch-up-too-soon": {
    why: "The tables are read before LISTEN has ended. A message between the two is neither read nor heard. This is step 3's gap.",
    hints: [
      "In step 3, which had to come first: the history or the socket?",
      "Look at the order of LISTEN and catchUp, and for a missing await.",
      "Await LISTEN, and only then call catchUp.",
    ],
  },
  "connection-piles-up": {
    why: "A new connection is opened while the last one still works. The database soon has none left.",
    hints: [
      "What holds your loop back while all is well?",
      "Look at line.ended. It is a promise.",
      "Await line.ended before you go round again.",
    ],
  },
  // https://github.com/impossibl/pgjdbc-ng/issues/339
  "listener-stays-down": {
    why: "After its connection has ended, the server never listens again. It looks healthy, and its pages hear nothing.",
    hints: [
      "What runs after line.ended has settled?",
      "Look for a loop around connect. A connection that ends throws no error.",
      "Put it all inside while (!isStopping()).",
    ],
  },
  "listener-never-stops": {
    why: "The server is shutting down, and keepListening connects again.",
    hints: [
      "When should your loop end?",
      "Look at isStopping. It is a function, so it must be called.",
      "Ask isStopping() before each connect.",
    ],
  },
  "connects-after-stop": {
    advice: true,
    why: "The server began to shut down during the pause, and keepListening connects once more.",
    hints: [
      "What can change while your loop sleeps?",
      "Look at which comes last before connect: the pause, or the call of isStopping.",
      "Write while (!isStopping()), with the pause at the end of the loop.",
    ],
  },
  "listener-gives-up": {
    why: "After one failure, or after many, the listening ends for good. Nobody knows how long a database will be away.",
    hints: [
      "What happens to your loop when connect rejects?",
      "Look at what is inside your try. Both connect and LISTEN can fail. Does anything count the tries?",
      "Put a try inside the loop, around both. Log the error, and go on until isStopping().",
    ],
  },
  "no-pause": {
    why: "After a failure, or the end of a connection, the next try comes at once. Every server then floods a database that is trying to start.",
    hints: [
      "Does your pause run both after an error and after line.ended?",
      "Look at whether sleep is inside the try, and for a missing await.",
      "Await sleep(PAUSE_MS) at the end of the loop, after the catch.",
    ],
  },
  "pause-too-long": {
    why: "The next try comes very late. All that time, this server's pages hear nothing.",
    hints: [
      "In which unit is PAUSE_MS, and which does sleep take?",
      "Look at what you give to sleep.",
      "Both are milliseconds. Write await sleep(PAUSE_MS).",
    ],
  },
  "other-pause": {
    advice: true,
    why: "It tries again, but not always after PAUSE_MS. While it pauses, this server's pages hear nothing.",
    hints: [
      "How long is the pause after a failure, and how long after a connection ends?",
      "Look at each call of sleep. Can two of them run in one round?",
      "Have one await sleep(PAUSE_MS), at the end of the loop.",
    ],
  },
} as const;

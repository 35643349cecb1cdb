export const migrationMistakes = {
  "migration-not-once": {
    why: "A migration is run again or left out, or the version does not say how many have run.",
    hints: [
      "If readVersion gives 1, which item of the list comes next?",
      "Versions count from 1, and a list counts from 0. Look at your loop and at what you give writeVersion.",
      "Loop from the version that you read, plus one. Run migrations[version - 1], then write that version.",
    ],
  },
  "no-such-migration": {
    why: "migrate asks the list for an item that it does not have. Versions count from 1, and a list counts from 0.",
    hints: [
      "In a list of three migrations, what is the index of the first, and of the last?",
      "Look at where your loop begins and ends, and at what stands in the square brackets.",
      "Version 1 is migrations[0]. Loop from the version that you read, plus one, and run migrations[version - 1].",
    ],
  },
  "migration-not-awaited": {
    why: "migrate begins something in the database, and does not wait for it. It then misses the result, and any error.",
    hints: [
      "Which of the functions that migrate calls give a promise?",
      "Look at the word before readVersion, inTransaction, sql.query and writeVersion. forEach does not wait.",
      "Await all four, and use for loops.",
    ],
  },
  // An old Knex recorded a migration outside its transaction, and a device could not start:
  // https://github.com/balena-os/balena-supervisor/issues/838
  "migration-half-done": {
    why: "The tables and the version no longer agree. Every later start would fail on a table that exists already, or miss one.",
    hints: [
      "What does the next start find, if this one ends in the middle?",
      "Look at what is inside your transaction, and what is outside.",
      "Run a migration's statements and its writeVersion in the same inTransaction. Write that migration's own version.",
    ],
  },
  "newer-database-opened": {
    why: "An older program goes on with tables that it does not know. It could damage what the newer one stored.",
    hints: [
      "What does it mean if the version is higher than the length of your list?",
      "Look just after readVersion.",
      "If the version is above migrations.length, throw an Error that gives both numbers.",
    ],
  },
  "current-database-refused": {
    why: "migrate throws although the database is not newer than your list. An older one needs migrations, and one that has had them all needs nothing.",
    hints: [
      "At this start, how does the version compare with the length of your list?",
      "Look at the test before your throw: which way round is it, and is it > or >=?",
      "Throw only if the version is above migrations.length.",
    ],
  },
} as const;
